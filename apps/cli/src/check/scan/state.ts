import { hash } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { flaw, link, openFlaw } from '#scan';
import { configFolder } from '../../shared/config-folder.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import { resolveLinks, replaceFile } from '../../shared/replace-file.js';

const fileState = z.object({
  file: z.string(),
  /** While this stays the same, the file is not fetched. */
  version: z.string().optional(),
  digest: z.string(),
  /** A digest that ignores whitespace. */
  essence: z.string(),
  examined: z.object({
    flaws: z.array(flaw),
    links: z.array(link),
    anchors: z.array(z.string()).optional(),
    description: z.string().optional(),
  }),
  open: z.array(openFlaw),
});
export type FileState = z.output<typeof fileState>;

const scanState = z.object({
  version: z.literal(1),
  registry: z.string(),
  org_id: z.string(),
  scans: z.int().min(0),
  revision: z.int().optional(),
  /** The glossary's digest. */
  glossary: z.string().optional(),
  /** Whether each linked file that no list shows was served at that revision. */
  served: z.array(z.tuple([z.string(), z.boolean()])),
  files: z.array(fileState),
});
export type ScanState = z.output<typeof scanState>;

export function statePath(io: Io, registry: string, orgId: string, given?: string): string {
  if (given !== undefined) return resolve(io.cwd, given);
  const folder = configFolder(io);
  if (!folder) throw new UsageError('There is no home folder to keep the state in. Name a file with --state.');
  return join(folder, 'scans', hash('sha256', registry).slice(0, 16), `${orgId}.json`);
}

export function emptyState(registry: string, orgId: string): ScanState {
  return { version: 1, registry, org_id: orgId, scans: 0, served: [], files: [] };
}

export async function readState(path: string, registry: string, orgId: string): Promise<ScanState> {
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw fileError('read', path, error);
  });
  if (text === undefined) return emptyState(registry, orgId);

  const refuse = (cause: string): CliError =>
    new CliError(
      'state_invalid',
      `The scan state ${path} ${cause}. Name another file with --state, or delete it to start again.`,
    );
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw refuse('is not valid JSON');
  }
  const { data, error } = scanState.safeParse(value);
  if (error) {
    const at = error.issues[0]!.path.join('.');
    throw refuse(
      at === 'version' ? 'is not of version 1, which this release reads' : `is damaged at "${at || 'its top level'}"`,
    );
  }
  if (data.registry !== registry || data.org_id !== orgId) throw refuse(`is for ${data.org_id} at ${data.registry}`);
  return data;
}

export async function writeState(path: string, state: ScanState): Promise<void> {
  try {
    // The folder is private, since the state quotes text that others may not be allowed to see.
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await replaceFile(await resolveLinks(path), Buffer.from(JSON.stringify(state)));
  } catch (error) {
    throw fileError('write', path, error);
  }
}
