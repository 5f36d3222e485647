import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { compile, type Visibility } from '#manifest';
import { each, parseHost, parseOrgId, parseVisibility } from '../../shared/arguments.js';
import { registryUrl } from '../../shared/connection/connection.js';
import { CliError } from '../../shared/failure.js';
import { fileError, STANDARD_STREAM } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import { DEFAULT_FILE, orgIdFromFolder } from '../../shared/manifest/load.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { count } from '../../shared/terminal/layout.js';
import { findSources } from './find-sources.js';
import { importServers } from './import-servers.js';
import { keepPublishable } from './publishable.js';
import { renderManifest } from './template.js';

interface InitOptions {
  /** False after `--no-from`. */
  from?: string | false;
  orgId?: string;
  host?: string[];
  visibility: Visibility;
  force?: boolean;
}

export function addInit(program: Command, context: Context): void {
  program
    .command('init')
    .description('Write a first manifest, with the MCP servers, skills and OpenAPI files that are in its folder')
    .argument('[file]', `the file to write, or - for stdout (default: ${DEFAULT_FILE})`)
    .option(
      '--from <file>',
      'the MCP client configuration or server.json to import (default: .mcp.json and each server.json)',
    )
    .option('--no-from', 'import nothing')
    .option('--org-id <id>', "the domain (default: from the folder's name)", parseOrgId)
    .option('--host <host>', 'a host to serve it at (repeatable)', each(parseHost))
    .option('--visibility <level>', 'the default for entries', parseVisibility, 'internal')
    .option('--force', 'replace the file if it exists')
    .addHelpText(
      'after',
      examples('init', 'init --org-id payments --host api.payments.internal', 'init --from .vscode/mcp.json'),
    )
    .action((file: string | undefined, options: InitOptions) => init(context, file ?? DEFAULT_FILE, options));
}

async function init(context: Context, file: string, options: InitOptions): Promise<void> {
  const { io, output } = context;
  const { from, host: hosts = [], visibility } = options;
  const found = from === false ? { entries: [], serverFiles: [] } : await findSources(context, dirname(file));
  const servers = from === false ? [] : await importServers(context, dirname(file), from, found.serverFiles);
  const orgId = options.orgId ?? orgIdFromFolder(io, file);
  const schemaUrl = `${registryUrl(context)}/schemas/library.json`;
  const first = { schemaUrl, orgId, hosts, visibility, servers, entries: found.entries };
  const entries = await keepPublishable(context, file, first);
  const text = renderManifest({ ...first, entries });
  const { ok, faults } = compile(text, { file });
  if (!ok) throw new CliError('manifest_invalid', 'Nothing was written, as it would not be valid.', { faults });

  const namesOf = (kind: string): string[] => entries.filter((entry) => entry.kind === kind).map(({ name }) => name);
  const summary = {
    org_id: orgId,
    servers: servers.map(({ name }) => name),
    skills: namesOf('skill'),
    apis: namesOf('api'),
  };
  if (file === STANDARD_STREAM) return output.result({ ...summary, manifest: text }, text.trimEnd().split('\n'));
  await writeManifest(io, file, text, options.force);
  const listed = servers.length + entries.length;
  output.result({ file, ...summary }, [
    listed > 0
      ? `Wrote ${file} for ${orgId}, with ${count(listed, 'entry', 'entries')}. Read it before you publish it.`
      : `Wrote ${file} for ${orgId}. It has no entries yet; its comments show how to add a server or a skill.`,
    'Next: "frontdesk validate", then "frontdesk publish".',
  ]);
}

async function writeManifest(io: Io, file: string, text: string, force = false): Promise<void> {
  const path = resolve(io.cwd, file);
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    if (force || !existsSync(path)) throw fileError('write', file, error);
    throw new CliError('file_exists', `${file} already exists. To replace it, add --force.`);
  }
}
