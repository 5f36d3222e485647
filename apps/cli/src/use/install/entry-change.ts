import { CliError } from '../../shared/failure.js';
import { haveSameFiles, type InstalledEntry, type EntryVersion } from './entry.js';
import { parseId, candidatePathsOf } from './ids.js';
import { type Lock, LOCK_FILE } from './lock-file.js';

/** One entry as the lock file has it, and as it should become. At least one of the two is set. */
export interface EntryChange {
  id: string;
  path: string;
  locked?: InstalledEntry;
  wanted?: InstalledEntry;
}

/** Gives each entry a path that no other entry has. One that is installed stays where it is. */
export function changesFor(lock: Lock, versions: EntryVersion[], named: Set<string>, force: boolean): EntryChange[] {
  const taken = new Set([...lock.values()].map(({ path }) => path));
  return versions.map((version) => {
    const { id } = version;
    const locked = lock.get(id);
    if (locked && locked.registry !== version.registry && !haveSameFiles(locked, version) && !force) {
      const message = `${id} came from ${locked.registry}, and ${version.registry} has other files.`;
      throw new CliError('other_registry', `${message} Name the first with --url, or add --force.`);
    }
    const path = locked?.path ?? candidatePathsOf(parseId(id)!).find((place) => !taken.has(place));
    if (!path) throw new CliError('name_taken', `Other entries of ${LOCK_FILE} have both names that ${id} can have.`);
    taken.add(path);
    // A domain's revision moves with any of its entries, and the lock should move only with this one.
    const { registry, revision } = locked && haveSameFiles(locked, version) ? locked : version;
    const requested = named.has(id) || locked?.requested === true;
    return { id, path, locked, wanted: { ...version, registry, revision, path, requested } };
  });
}

export function lockAfter(lock: Lock, changes: EntryChange[]): Lock {
  const after = new Map(lock);
  for (const { id, wanted } of changes) {
    if (wanted) after.set(id, wanted);
    else after.delete(id);
  }
  return after;
}

/** Removes what no requested entry needs, counting the `dropped` ones as not requested. */
export function removals(lock: Lock, dropped = new Set<string>()): EntryChange[] {
  const unknown = [...dropped].find((id) => !lock.has(id));
  if (unknown) throw new CliError('not_installed', `${unknown} is not in ${LOCK_FILE}.`);
  const entries = [...lock.values()];
  const needed = new Set(entries.filter(({ id, requested }) => requested && !dropped.has(id)).map(({ id }) => id));
  // A set's iterator also visits what is added on the way.
  for (const id of needed) {
    for (const required of lock.get(id)?.requires ?? []) {
      if (dropped.has(required)) throw new CliError('still_required', `${id} requires ${required}. Remove both.`);
      needed.add(required);
    }
  }
  return entries.filter(({ id }) => !needed.has(id)).map((locked) => ({ id: locked.id, path: locked.path, locked }));
}
