import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { type Compilation, compile, type Fault, formatFault, isOrgId, LIMITS, type Visibility } from '#manifest';
import { each, parseHost, parseOrgId, parseVisibility } from '../arguments.js';
import { CliError } from '../failure.js';
import { displayName, readInput } from '../files.js';
import type { Io } from '../io.js';
import type { Context } from '../terminal/context.js';
import { count } from '../terminal/layout.js';

export const DEFAULT_FILE = 'library.yaml';
export const FILE_HELP = `the manifest, or - for stdin (default: ${DEFAULT_FILE})`;

export interface ManifestOptions {
  orgId?: string;
  host?: string[];
  visibility?: Visibility;
}

export type LoadedManifest = Extract<Compilation, { ok: true }> & { file: string; source: Uint8Array };

export function addManifestOptions(command: Command): Command {
  return command
    .option('--org-id <id>', "the domain, instead of the file's org_id", parseOrgId)
    .option('--host <host>', "a host to serve it at, instead of the file's hosts (repeatable)", each(parseHost))
    .option('--visibility <level>', 'the default for entries: public, internal, restricted, private', parseVisibility);
}

/** Compiles a file. Errors are thrown, all together. */
export async function compileFile(
  io: Io,
  path: string,
  { orgId, host, visibility }: ManifestOptions,
  defaultOrgId?: string,
): Promise<LoadedManifest> {
  const file = displayName(path);
  const bytes = await readInput(io, path, LIMITS.manifestBytes);
  const compilation = compile(bytes, { file, orgId, defaultOrgId, hosts: host, visibility });
  const { faults } = compilation;
  if (!compilation.ok) throw invalidManifest(file, faults);
  return { ...compilation, file, source: bytes };
}

export async function loadManifest(
  context: Context,
  path: string,
  options: ManifestOptions,
  defaultOrgId?: string,
): Promise<LoadedManifest> {
  const loaded = await compileFile(context.io, path, options, defaultOrgId);
  context.output.note(loaded.faults.map(formatFault));
  return loaded;
}

export function invalidManifest(file: string, faults: Fault[]): CliError {
  const errors = faults.filter((fault) => fault.severity === 'error');
  return new CliError('manifest_invalid', `${file} has ${count(errors.length, 'error')}.`, { faults });
}

/** An org id for a file that names none. Never used to publish, where a guess could hit another team's domain. */
export function orgIdFromFolder(io: Io, path: string): string {
  const slug = basename(dirname(resolve(io.cwd, path)))
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 63)
    .replace(/^-|-$/g, '');
  return isOrgId(slug) ? slug : 'my-team';
}
