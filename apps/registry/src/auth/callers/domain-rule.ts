import { type Caller, diffScope, draftScope, hasScope, isOwner, publishScope } from '#manifest';
import { certificateAndTokenRequired, missingScope } from '../../platform/callers/refusals.js';
import type { AccessRule } from '../../platform/http/access.js';
import { checkOrgId } from '../../platform/http/org-id.js';
import type { Catalog } from '../../state/catalog/catalog.js';

/** Enforces an access rule for one domain, on a route or in an MCP tool. */
export function checkDomainRule(catalog: Catalog, caller: Caller, orgId: string, rule: AccessRule): void {
  const scope = scopeIn(checkOrgId(orgId), rule);
  if (!hasScope(caller, scope) && !isOwner(caller, orgId)) throw missingScope(caller, scope);
  if (catalog.lacksRequiredCredentials(caller, orgId)) throw certificateAndTokenRequired();
}

export function scopeIn(orgId: string, rule: AccessRule): string {
  if (rule === 'member') return draftScope(orgId);
  return rule === 'reviewer' ? diffScope(orgId) : publishScope(orgId);
}
