import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { decodeText } from '#manifest';
import { each } from '../../shared/arguments.js';
import { UsageError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import { type Io, setting } from '../../shared/io.js';
import { idOf } from '../../shared/lookup.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';

interface McpOptions {
  server?: string;
  host?: string[];
  from?: string[];
  tokenFile?: string;
  tokenEnv?: string;
}

export function addMcp(program: Command, context: Context): void {
  program
    .command('mcp')
    .description("Serve the registry's tools, and call_tool, to an MCP client over stdio")
    .option('--server <server>', "serve this server's tools instead; by id or as ORG/SERVER")
    .addOption(hostOption('--host <host>', "serve this host's or URL's catalog, with no registry; repeatable"))
    .addOption(hostOption('--from <host>', 'the same as --host'))
    .option('--token-file <file>', 'read the token from this file, for each request')
    .addOption(new Option('--token-env <variable>', 'read it from this variable').conflicts('tokenFile'))
    .addHelpText('after', '\nAn MCP client starts this command. "frontdesk connect CLIENT --stdio" sets that up.')
    .addHelpText(
      'after',
      examples(
        'mcp',
        'mcp --url https://frontdesk.example.com',
        'mcp --server payments/charges',
        'mcp --host api.payments.internal --host docs.example.com',
      ),
    )
    .action((options: McpOptions) => mcp(context, options));
}

function hostOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser(each((text) => text.trim())).conflicts('server');
}

async function mcp(context: Context, options: McpOptions): Promise<void> {
  const { io, globals } = context;
  const serverId = options.server === undefined ? undefined : idOf('server', options.server);
  const hosts = [...(options.host ?? []), ...(options.from ?? [])];
  if (hosts.length > 0 && globals().url !== undefined) throw new UsageError('--host uses no registry, so omit --url.');
  const withToken: Context = { ...context, globals: () => ({ token: namedToken(io, options), ...globals() }) };
  // Loaded late, since the SDK would slow every other command down.
  if (hosts.length > 0) await (await import('./serve-hosts.js')).serveHosts(withToken, hosts);
  else await (await import('./serve.js')).serveOverStdio(withToken, serverId);
}

function namedToken({ cwd, env }: Io, { tokenFile, tokenEnv }: McpOptions): string | undefined {
  if (tokenFile === undefined) return tokenEnv === undefined ? undefined : setting(env, tokenEnv);
  try {
    return decodeText(readFileSync(resolve(cwd, tokenFile)));
  } catch (error) {
    throw new UsageError(fileError('read', `${tokenFile} (--token-file)`, error).message);
  }
}
