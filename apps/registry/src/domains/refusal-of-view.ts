import { type Caller, READ_SCOPE } from '#manifest';
import type { Catalog } from '../catalog/catalog.js';
import type { FrontdeskError } from '../errors/frontdesk-error.js';
import { certificateAndTokenRequired, missingScope } from '../identity/refusals.js';
import { domainNotFound } from './org-id.js';

/** Why a caller has no view of a domain. */
export function refusalOfView(catalog: Catalog, caller: Caller, orgId: string): FrontdeskError {
  if (!catalog.isPublished(orgId)) return domainNotFound(orgId);
  return catalog.demandsMoreOf(caller, orgId) ? certificateAndTokenRequired() : missingScope(caller, READ_SCOPE);
}
