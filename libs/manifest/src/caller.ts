/** Whoever is asking, whichever credential they showed. */
export interface Caller {
  readonly id: string;
  readonly scopes: readonly string[];
  readonly groups: readonly string[];
}

export const ANONYMOUS: Caller = { id: 'anonymous', scopes: [], groups: [] };

export const ADMIN_SCOPE = 'admin';
export const READ_SCOPE = 'catalog:read';

export function publishScope(orgId: string): string {
  return `publish:${orgId}`;
}

/** `admin` implies every other scope. */
export function hasScope(caller: Caller, scope: string): boolean {
  return caller.scopes.includes(scope) || caller.scopes.includes(ADMIN_SCOPE);
}

export function isOwner(caller: Caller, orgId: string): boolean {
  return hasScope(caller, publishScope(orgId));
}
