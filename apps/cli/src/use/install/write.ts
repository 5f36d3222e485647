import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Blobs } from '#manifest';
import { CliError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import { placedFiles } from './entry.js';
import { LOCK_FILE } from './lock-file.js';
import type { Step } from './steps.js';

type Move = [from: string, to: string];

/**
 * Writes everything to a temporary folder, then renames it into place with the lock file last. A failure undoes the
 * renames.
 */
export async function writeAll(target: string, steps: Step[], blobs: Blobs, lockText: string): Promise<void> {
  const stage = await mkdtemp(join(target, '.frontdesk-')).catch((error) => {
    throw fileError('write', target, error);
  });
  const [fresh, old] = [join(stage, 'new'), join(stage, 'old')];
  const done: Move[] = [];
  try {
    for (const [path, { digest, executable }] of steps.flatMap(({ wanted }) => [...placedFiles(wanted)])) {
      await mkdir(dirname(join(fresh, path)), { recursive: true });
      await writeFile(join(fresh, path), blobs.get(digest)!, { flag: 'wx', mode: executable ? 0o777 : 0o666 });
    }
    await writeFile(join(stage, LOCK_FILE), lockText);

    const moves = steps.flatMap(({ path, exists, wanted, additions }): Move[] => [
      ...(exists ? [between(target, old, path)] : []),
      ...additions.map((addition) => between(old, fresh, addition)),
      ...(wanted || additions.length > 0 ? [between(fresh, target, path)] : []),
    ]);
    for (const move of [...moves, between(stage, target, LOCK_FILE)]) {
      await mkdir(dirname(move[1]), { recursive: true });
      await rename(...move);
      done.push(move);
    }
  } catch (error) {
    await undo(done, stage, error);
    await rm(stage, { recursive: true, force: true });
    throw fileError('write', target, error);
  }
  await rm(stage, { recursive: true, force: true });
}

function between(from: string, to: string, path: string): Move {
  return [join(from, path), join(to, path)];
}

async function undo(done: Move[], stage: string, cause: unknown): Promise<void> {
  try {
    for (const [from, to] of done.toReversed()) await rename(to, from);
  } catch {
    const message = `Installing failed (${(cause as Error).message}), and so did undoing it.`;
    throw new CliError('file_unwritable', `${message} What was there before is kept in ${stage}.`);
  }
}
