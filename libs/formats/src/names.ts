import { hash } from 'node:crypto';

const HASH_LENGTH = 10;
const ENDS_LIKE_HASH = new RegExp(`-[0-9a-f]{${HASH_LENGTH}}$`);
/** What every format accepts. */
const PORTABLE_NAME = /^[a-z0-9]+(?:-[a-z0-9]+)*$/;

/**
 * A name that a format can hold. One that it cannot is reduced to lower-case words and hyphens, followed by the
 * start of its hash. The result depends on no other entry, so it is stable and reveals nothing about hidden ones.
 */
export function adaptName(name: string, allowed: RegExp = PORTABLE_NAME, maxLength = 64): string {
  // A name that already ends like a hash gets one too, or it could collide with another name's adapted form.
  if (name.length <= maxLength && allowed.test(name) && !ENDS_LIKE_HASH.test(name)) return name;
  const words = name
    .normalize('NFKD')
    .replaceAll(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll(/[^a-z0-9]+/g, '-')
    .slice(0, maxLength - HASH_LENGTH - 1)
    .replaceAll(/^-|-$/g, '');
  return `${words || 'x'}-${hash('sha256', name).slice(0, HASH_LENGTH)}`;
}

/** Stands in for a version that the team did not declare. Unlike the revision, no other entry's edit changes it. */
export function derivedVersion(described: unknown): string {
  // The letter keeps a digest of digits alone a valid semantic version.
  return `0.0.0-d${hash('sha256', JSON.stringify(described)).slice(0, 12)}`;
}
