import type { Whoami } from '#client';

// These only choose what to offer. The registry decides what is allowed.

export function isAdmin(caller: Whoami | undefined): boolean {
  return caller?.scopes.includes('admin') ?? false;
}

export function mayPublish(caller: Whoami | undefined, orgId: string): boolean {
  return isAdmin(caller) || (caller?.scopes.includes(`publish:${orgId}`) ?? false);
}

export function speaksFor(caller: Whoami | undefined, orgId: string): boolean {
  return mayPublish(caller, orgId) || (caller?.scopes.includes(`draft:${orgId}`) ?? false);
}
