import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CliError } from '../../shared/failure.js';
import { displayName } from '../../shared/files.js';
import type { Context } from '../../shared/terminal/context.js';
import { count } from '../../shared/terminal/layout.js';
import { type ImportedServer, withUniqueNames } from './imported.js';
import { readMcpConfig } from './mcp-config.js';

/** The servers of the file that the user names, or else of the folder's `.mcp.json` and `serverFiles`. */
export async function importServers(
  context: Context,
  folder: string,
  from: string | undefined,
  serverFiles: string[],
): Promise<ImportedServer[]> {
  const { io, output } = context;
  const read = async (path: string): Promise<ImportedServer[]> => {
    const servers = await readMcpConfig(context, path);
    output.note(`Found ${count(servers.length, 'server')} in ${displayName(path)}.`);
    output.note(servers.flatMap(({ name, remarks }) => remarks.map((remark) => `  ${name}: ${remark}`)));
    return servers;
  };
  if (from !== undefined) return withUniqueNames(await read(from), 'server');

  const described: ImportedServer[] = [];
  for (const path of serverFiles) {
    try {
      described.push(...(await read(join(folder, path))));
    } catch (error) {
      // Only a warning: the user did not name this file, and it may be another tool's.
      if (!(error instanceof CliError)) throw error;
      output.note(`warning: ${error.message}`);
    }
  }
  const config = join(folder, '.mcp.json');
  const configured = existsSync(resolve(io.cwd, config)) ? await read(config) : [];
  // `.mcp.json` often lists the same server as a `server.json`, which says more about it and so wins.
  const endpoints = new Set(described.flatMap(({ endpoint }) => endpoint ?? []));
  return withUniqueNames(
    [...described, ...configured.filter(({ endpoint = '' }) => !endpoints.has(endpoint))],
    'server',
  );
}
