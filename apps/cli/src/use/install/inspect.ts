import type { Stats } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { digestOf } from '#manifest';
import { fileError } from '../../shared/files.js';
import type { EntryChange } from './entry-change.js';
import { type EntryFile, folded, foldersOf, placedFiles } from './entry.js';
import { refuseLink, statIfAny } from './target.js';

/** What is at an entry's place. Paths are within the target. */
export interface Inspection {
  exists: boolean;
  /** Whether the wanted files are all there as they should be, and no outdated one. */
  isDone: boolean;
  /** The user's own work, which the change would destroy. */
  conflicts: string[];
  /** What the user added to an installed folder, and can stay. */
  additions: string[];
}

/** Follows no link, and enters only folders that the entry has. */
export async function inspect(target: string, change: EntryChange): Promise<Inspection> {
  await refuseLink(join(target, dirname(change.path)));
  await refuseLink(join(target, change.path));
  const [locked, wanted] = [placedFiles(change.locked), placedFiles(change.wanted)];
  const folders = foldersOf([...locked.keys(), ...wanted.keys()]);
  const wantedNames = new Set([...wanted.keys()].map(folded));
  const wantedFolders = foldersOf(wantedNames);
  const conflicts: string[] = [];
  const additions: string[] = [];
  let [right, outdated] = [0, 0];

  async function visit(path: string, isUnderWantedFile: boolean): Promise<boolean> {
    const full = join(target, path);
    const stats = await statIfAny(full);
    if (!stats) return false;
    const isFileWanted = isUnderWantedFile || wantedNames.has(folded(path));
    if (stats.isDirectory() && folders.has(path)) {
      const names = await readdir(full).catch(unreadable(full));
      for (const name of names.toSorted()) await visit(`${path}/${name}`, isFileWanted);
    } else if (await hasContent(full, stats, wanted.get(path))) {
      right += Number(hasMode(stats, wanted.get(path)!));
    } else if (await hasContent(full, stats, locked.get(path))) {
      outdated++;
    } else {
      const isInTheWay = isFileWanted || wantedFolders.has(folded(path)) || locked.has(path) || path === change.path;
      (change.locked && !isInTheWay ? additions : conflicts).push(path);
    }
    return true;
  }

  const exists = await visit(change.path, false);
  return { exists, isDone: right === wanted.size && outdated + conflicts.length === 0, conflicts, additions };
}

async function hasContent(path: string, stats: Stats, file: EntryFile | undefined): Promise<boolean> {
  if (!stats.isFile() || stats.size !== file?.size) return false;
  return digestOf(await readFile(path).catch(unreadable(path))) === file.digest;
}

function hasMode({ mode }: Stats, { executable = false }: EntryFile): boolean {
  return process.platform === 'win32' || Boolean(mode & 0o100) === executable;
}

function unreadable(path: string): (error: unknown) => never {
  return (error) => {
    throw fileError('read', path, error);
  };
}
