import type { Caller } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfView } from '../../state/catalog/refusal-of-view.js';

/** `orgId` is set if the path named the domain. */
export function noDomainAt(orgId: string | undefined): FrontdeskError {
  return new FrontdeskError('domain_not_found', `No domain is published ${orgId ? 'under this id' : 'at this host'}.`);
}

/** A peer's domain that the caller cannot see gets the same message as a domain that does not exist. */
export function refusalOfDocument(catalog: Catalog, caller: Caller, orgId: string): FrontdeskError {
  return catalog.isPublished(orgId) ? refusalOfView(catalog, caller, orgId) : noDomainAt(orgId);
}
