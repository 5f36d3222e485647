import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { readUpTo } from '#manifest/read/read-up-to';
import { CliError } from './failure.js';
import type { Io } from './io.js';

/** As a file name, stands for stdin or stdout. */
export const STANDARD_STREAM = '-';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'a file is in the way',
  EACCES: 'permission is denied',
};

export function displayName(file: string): string {
  return file === STANDARD_STREAM ? '<stdin>' : file;
}

/** More than `limit` bytes means that the input was cut off. */
export async function readInput(io: Io, file: string, limit: number): Promise<Buffer> {
  try {
    return await readUpTo(file === STANDARD_STREAM ? io.stdin() : createReadStream(resolve(io.cwd, file)), limit);
  } catch (error) {
    throw fileError('read', displayName(file), error);
  }
}

export function fileError(action: 'read' | 'write', file: string, error: unknown): CliError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const failure = action === 'write' ? 'file_unwritable' : code === 'ENOENT' ? 'file_not_found' : 'file_unreadable';
  return new CliError(failure, `Cannot ${action} ${file}: ${REASONS[code] ?? message}.`);
}
