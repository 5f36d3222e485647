import { isDeepStrictEqual } from 'node:util';
import { PEER_LIMITS } from './limits.js';
import type { PeerCopy } from './model.js';
import { byOrgId } from './run.js';

const MORE_WARNINGS = 'Further warnings are not shown.';

/** Puts a fresh copy in its stored form, and takes from `previous` every object that is equal. */
export function normalizeCopy(fresh: PeerCopy, previous: PeerCopy | undefined): PeerCopy {
  const before = byOrgId(previous?.domains);
  const domains = fresh.domains
    .map((domain) => reuseIfEqual(before.get(domain.manifest.org_id), domain))
    .toSorted((a, b) => (a.manifest.org_id < b.manifest.org_id ? -1 : 1));
  const state = reuseIfEqual(previous?.state, fresh.state);
  const warnings = reuseIfEqual(previous?.warnings, boundWarnings(fresh.warnings));
  const isSame =
    fresh.type === previous?.type &&
    state === previous.state &&
    warnings === previous.warnings &&
    domains.length === before.size &&
    domains.every((domain) => domain === before.get(domain.manifest.org_id));
  return isSame ? previous : { type: fresh.type, domains, state, warnings };
}

/** Caps the warnings, and sorts them so that the same faults give the same list. It is idempotent. */
export function boundWarnings(warnings: string[]): string[] {
  const distinct = new Set(warnings);
  const wasCut = distinct.delete(MORE_WARNINGS);
  const first = [...distinct].toSorted().slice(0, PEER_LIMITS.warnings);
  return wasCut || distinct.size > first.length ? [...first, MORE_WARNINGS] : first;
}

/**
 * Compares as plain JSON, since the old value may have been through a database, which drops undefined fields and
 * reorders keys.
 */
function reuseIfEqual<T>(old: T | undefined, fresh: T): T {
  if (old === fresh) return fresh;
  const plain = JSON.parse(JSON.stringify(fresh)) as T;
  return isDeepStrictEqual(old, plain) ? old! : plain;
}
