import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { CliError, UsageError } from '../../shared/failure.js';
import { withLock } from '../../shared/file-lock.js';
import { fileError } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import { isAbsence } from '../../shared/lookup.js';
import { type EntryChange, changesFor, lockAfter, removals } from './entry-change.js';
import { haveSameFiles, type InstalledEntry } from './entry.js';
import { type Lock, LOCK_FILE, lockText, readLock } from './lock-file.js';
import { type Resolution, resolveAll, warningsOf } from './resolve.js';
import type { RegistrySource } from './source.js';
import { planSteps, type PlanOptions, type Step, writes } from './steps.js';
import { writeAll } from './write.js';

export interface InstallRequest {
  target: string;
  ids: string[];
  requires: boolean;
  update?: boolean;
  remove?: boolean;
  force?: boolean;
  dryRun?: boolean;
}

type Remarks = Pick<Resolution, 'needs' | 'warnings'>;
export type Installation = Remarks & { steps: Step[] };

/** Nothing is written until all is resolved, checked against the disk, downloaded and verified. */
export async function install(io: Io, source: RegistrySource, request: InstallRequest): Promise<Installation> {
  const { target, ids, update, force = false } = request;
  const found = await readLock(target);
  if (!found && ids.length === 0) throw new UsageError(`${target} has no ${LOCK_FILE}. Name what to install.`);
  const lock: Lock = found ?? new Map();
  const restores = ids.length === 0 && !update;
  const { changes, needs, warnings } = await findChanges(source, lock, request);
  const planOptions: PlanOptions = { force, isExplicit: (id) => restores || ids.includes(id) };
  const steps = await planSteps(target, changes, planOptions);
  const versions = steps.filter(writes).flatMap(({ wanted }) => wanted ?? []);
  if (restores) for (const locked of versions) warnings.push(...(await confirmAvailable(source, locked)));

  const text = lockText(lockAfter(lock, changes));
  if (request.dryRun || (!steps.some(writes) && text === lockText(lock))) return { steps, needs, warnings };
  const blobs = await source.download(versions);
  const cannotWrite = (error: unknown): Error => fileError('write', target, error);
  await mkdir(target, { recursive: true }).catch((error) => Promise.reject(cannotWrite(error)));
  await withLock(join(target, LOCK_FILE), cannotWrite, async () => {
    if (!isDeepStrictEqual([await readLock(target), await planSteps(target, changes, planOptions)], [found, steps]))
      throw new CliError('target_changed', `${target} changed during the download. Run the command again.`);
    // Ctrl-C must not come between two renames.
    io.stopSignal();
    await writeAll(target, steps.filter(writes), blobs, text);
  });
  return { steps, needs, warnings };
}

async function findChanges(
  source: RegistrySource,
  lock: Lock,
  request: InstallRequest,
): Promise<Remarks & { changes: EntryChange[] }> {
  const { ids, update, remove, requires, force = false } = request;
  const named = new Set(ids);
  const entries = [...lock.values()];
  if (remove) return { changes: removals(lock, named), needs: [], warnings: [] };
  if (ids.length === 0 && !update) {
    const changes = entries.map((locked) => ({ id: locked.id, path: locked.path, locked, wanted: locked }));
    return { changes, needs: [], warnings: [] };
  }
  const roots = ids.length > 0 ? ids : entries.filter(({ requested }) => requested || !requires).map(({ id }) => id);
  const { versions, ...remarks } = await resolveAll(source, roots, requires);
  const changes = changesFor(lock, versions, named, force);
  return { changes: update && requires ? [...changes, ...removals(lockAfter(lock, changes))] : changes, ...remarks };
}

/** The lock's own address is never dialled: whoever can edit the file would get the user's token. */
async function confirmAvailable(source: RegistrySource, locked: InstalledEntry): Promise<string[]> {
  const outdated = (now: string): CliError => {
    const origin = locked.registry === source.url ? '' : ` of ${locked.registry}`;
    const message = `${locked.id} is locked at revision ${locked.revision}${origin}, but ${source.url} ${now}`;
    return new CliError('lock_outdated', message);
  };
  const available = await source.latestOf(locked.id).catch((error) => {
    throw isAbsence(error) ? outdated(`does not offer it. ${error.message} To drop it, use --remove.`) : error;
  });
  if (haveSameFiles(locked, available.version)) return warningsOf(available);
  throw outdated(`now has other files, in revision ${available.version.revision}. To take those, add --update.`);
}
