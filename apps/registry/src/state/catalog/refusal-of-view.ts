import { type Caller, READ_SCOPE } from '#manifest';
import { certificateAndTokenRequired, missingScope } from '../../platform/callers/refusals.js';
import type { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { domainNotFound } from '../../platform/http/org-id.js';
import type { Catalog } from './catalog.js';

/** Why a caller has no view of a domain. */
export function refusalOfView(catalog: Catalog, caller: Caller, orgId: string): FrontdeskError {
  if (!catalog.isPublished(orgId)) return domainNotFound(orgId);
  return catalog.lacksRequiredCredentials(caller, orgId)
    ? certificateAndTokenRequired()
    : missingScope(caller, READ_SCOPE);
}
