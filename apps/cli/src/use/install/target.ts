import type { Stats } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { homeFolder } from '../../shared/config-folder.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import { type Io, setting } from '../../shared/io.js';

export const DEFAULT_TARGET = '.claude';

export interface TargetOptions {
  dir?: string;
  global?: boolean;
}

/** A folder that the user chose may be a link. The default may not, since a cloned repository could have put it there. */
export async function findTarget(io: Io, { dir, global }: TargetOptions): Promise<string> {
  if (dir === '') throw new UsageError('--dir is empty. Name a folder, or leave it out.');
  if (dir !== undefined) return resolve(io.cwd, dir);
  if (global) return resolve(io.cwd, setting(io.env, 'CLAUDE_CONFIG_DIR') ?? inHome(io));
  const target = resolve(io.cwd, DEFAULT_TARGET);
  await refuseLink(target);
  return target;
}

export async function refuseLink(path: string): Promise<void> {
  if (!(await statIfAny(path))?.isSymbolicLink()) return;
  const advice = 'Remove it, or name the real folder with --dir.';
  throw new CliError('symlink_refused', `${path} is a symbolic link, and nothing is installed through one. ${advice}`);
}

/** Does not follow a link. */
export async function statIfAny(path: string): Promise<Stats | undefined> {
  try {
    return await lstat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
}

function inHome(io: Io): string {
  const home = homeFolder(io);
  if (!home) throw new UsageError('HOME is not set. Name the folder with --dir.');
  return resolve(io.cwd, home, DEFAULT_TARGET);
}
