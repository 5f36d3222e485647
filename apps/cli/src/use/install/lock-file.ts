import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { decodeText } from '#manifest';
import { CliError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import { entryFiles, firstIssue, type InstalledEntry } from './entry.js';
import { parseId, candidatePathsOf } from './ids.js';
import { refuseLink } from './target.js';

export const LOCK_FILE = 'frontdesk-lock.json';
const VERSION = 1;

/** By id. */
export type Lock = ReadonlyMap<string, InstalledEntry>;

const entry = z
  .object({
    id: z.string().refine((id) => parseId(id)?.id === id, {
      error: 'must be the id of a skill, an agent or a prompt',
      abort: true,
    }),
    registry: z.string(),
    revision: z.int().optional(),
    path: z.string(),
    requested: z.boolean(),
    requires: z.array(z.string()).optional(),
    files: entryFiles,
  })
  .refine(({ id, path }) => candidatePathsOf(parseId(id)!).includes(path), {
    path: ['path'],
    error: 'is not where this entry is installed',
  })
  .refine(({ id, files }) => id.startsWith('skill:') || files.length === 1, {
    path: ['files'],
    error: 'must be one file',
  });

const lockFile = z.object({
  version: z.literal(VERSION, `must be ${VERSION}; a higher one needs a newer frontdesk`),
  entries: z
    .array(entry)
    .refine(
      (entries) => new Set(entries.flatMap(({ id, path }) => [id, path])).size === 2 * entries.length,
      'must not repeat an id or a path',
    ),
});

/** Undefined if there is none. */
export async function readLock(target: string): Promise<Lock | undefined> {
  const file = join(target, LOCK_FILE);
  // The second is the lock that concurrent runs wait on, and a dangling link there would be waited on forever.
  for (const path of [file, `${file}.lock`]) await refuseLink(path);
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw fileError('read', file, error);
  });
  if (!bytes) return undefined;
  const parsed = lockFile.safeParse(parseJson(file, decodeText(bytes)));
  if (!parsed.success) throw broken(file, firstIssue(parsed.error));
  return new Map(parsed.data.entries.map((each) => [each.id, each]));
}

/** The same entries always give the same bytes, so that the file can be committed. */
export function lockText(lock: Lock): string {
  const entries = sortedBy([...lock.values()], 'id').map((each) => ({
    id: each.id,
    registry: each.registry,
    revision: each.revision,
    path: each.path,
    requested: each.requested,
    requires: each.requires?.toSorted(),
    files: sortedBy(each.files, 'path'),
  }));
  return `${JSON.stringify({ version: VERSION, entries }, undefined, 2)}\n`;
}

function sortedBy<Key extends string, Item extends Record<Key, string>>(items: Item[], key: Key): Item[] {
  return items.toSorted((a, b) => (a[key] < b[key] ? -1 : 1));
}

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw broken(file, `it is not JSON (${(error as Error).message.replaceAll(/\s+/g, ' ')})`);
  }
}

function broken(file: string, reason: string): CliError {
  const advice = 'Restore it from version control, or delete it and install again by name.';
  return new CliError('lock_invalid', `Cannot use ${file}: ${reason}. ${advice}`);
}
