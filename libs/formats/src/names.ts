import { hash } from 'node:crypto';

const MARK_LENGTH = 10;
const ENDS_LIKE_MARK = new RegExp(`-[0-9a-f]{${MARK_LENGTH}}$`);
/** What every format accepts. */
const PLAINEST = /^[a-z0-9]+(?:-[a-z0-9]+)*$/;

/**
 * A name that a format can hold. One that it cannot is reduced to lower-case words and hyphens, and marked with the
 * start of its hash. That depends on no other name, so it stays put as entries come and go and betrays no hidden one.
 */
export function adaptName(name: string, allowed: RegExp = PLAINEST, maxLength = 64): string {
  // A name that looks marked is marked too, or it could be spelt to equal another's adapted form.
  if (name.length <= maxLength && allowed.test(name) && !ENDS_LIKE_MARK.test(name)) return name;
  const words = name
    .normalize('NFKD')
    .replaceAll(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll(/[^a-z0-9]+/g, '-')
    .slice(0, maxLength - MARK_LENGTH - 1)
    .replaceAll(/^-|-$/g, '');
  return `${words || 'x'}-${hash('sha256', name).slice(0, MARK_LENGTH)}`;
}

/** Stands in for a version that the team did not declare. Unlike the revision, no other entry's edit changes it. */
export function derivedVersion(described: unknown): string {
  // The letter keeps a digest of digits alone a valid semantic version.
  return `0.0.0-d${hash('sha256', JSON.stringify(described)).slice(0, 12)}`;
}
