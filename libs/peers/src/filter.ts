import { LIMITS } from '#manifest';
import type { PeerSource } from './model.js';

export function isEntryWanted(source: PeerSource, orgId: string, name: string): boolean {
  // A longer name is refused later, and would make each glob costly.
  const bounded = name.slice(0, LIMITS.nameLength);
  return isWanted(source, bounded, `${orgId}/${bounded}`);
}

/** Whether an entry is wanted, given each name that it goes by. */
export function isWanted({ include = [], exclude = [] }: PeerSource, ...names: string[]): boolean {
  const fits = (glob: string): boolean => names.some((name) => matchesGlob(glob.toLowerCase(), name.toLowerCase()));
  return (include.length === 0 || include.some(fits)) && !exclude.some(fits);
}

/** `*` is any text and `?` one character. Only the latest star is retried, so the cost is at most glob × name. */
export function matchesGlob(glob: string, name: string): boolean {
  let [inGlob, inName, star, resume] = [0, 0, -1, 0];
  while (inName < name.length) {
    if (glob[inGlob] === '*') [star, resume] = [inGlob++, inName];
    else if (glob[inGlob] === '?' || glob[inGlob] === name[inName]) [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (star === -1) return false;
    else [inGlob, inName] = [star + 1, ++resume];
  }
  while (glob[inGlob] === '*') inGlob++;
  return inGlob === glob.length;
}
