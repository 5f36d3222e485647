/** The sender of a request. Every kind of credential is turned into one of these. */
export interface Caller {
  readonly id: string;
  readonly scopes: readonly string[];
  readonly groups: readonly string[];
  /** Whether the request had both a client certificate and a token, as some domains require. */
  readonly hasCertificateAndToken?: boolean;
}

export const ANONYMOUS: Caller = { id: 'anonymous', scopes: [], groups: [] };

export const ADMIN_SCOPE = 'admin';
export const READ_SCOPE = 'catalog:read';

export function publishScope(orgId: string): string {
  return `publish:${orgId}`;
}

/** Allows comparing a manifest with the live revision, which is all that a pull request may do. */
export function diffScope(orgId: string): string {
  return `diff:${orgId}`;
}

export function draftScope(orgId: string): string {
  return `draft:${orgId}`;
}

/** Whether the caller may act for a domain's team and draft its changes: it has `publish:` or `draft:`. */
export function isMember(caller: Caller, orgId: string): boolean {
  return isOwner(caller, orgId) || hasScope(caller, draftScope(orgId));
}

/** `admin` implies every other scope. */
export function hasScope(caller: Caller, scope: string): boolean {
  return caller.scopes.includes(scope) || caller.scopes.includes(ADMIN_SCOPE);
}

export function isOwner(caller: Caller, orgId: string): boolean {
  return hasScope(caller, publishScope(orgId));
}

/** A cache key that two callers share only if they see the same in every domain. */
export function rightsKeyOf({ scopes, groups, hasCertificateAndToken = false }: Caller): string {
  return JSON.stringify([scopes.toSorted(), groups.toSorted(), hasCertificateAndToken]);
}
