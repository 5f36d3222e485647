import { resolve } from 'node:path';
import {
  configNameOf,
  isLoopback,
  type LocalServer,
  reachesDirectly,
  type RemoteServer,
  serverArgumentOf,
  wouldExpand,
} from '#client';
import {
  connect,
  dataFolder,
  storedAdminToken,
  registryFetch,
  registryUrl,
  timeoutMs,
} from '../../shared/connection/connection.js';
import { REGISTRY_TOKEN_VARIABLES, registryTokens } from '../../shared/connection/registry-tokens.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { setting } from '../../shared/io.js';
import { exchange, fieldsOf } from '../../shared/login/http.js';
import { cautionsOf, idOf, lookUp, type Reachable } from '../../shared/lookup.js';
import type { Context } from '../../shared/terminal/context.js';
import type { McpClient } from './clients.js';
import type { Addition } from './editor.js';

export interface EntryOptions {
  name?: string;
  stdio?: boolean;
  command?: string;
  tokenEnv?: string;
  tokenFile?: string;
  login?: boolean;
}

const LOGIN_CHECK_MS = 3000;

/** Each names a file or a folder, so none is a secret. A client starts its servers without them. */
const PATH_VARIABLES = [
  'FRONTDESK_CA_FILE',
  'FRONTDESK_CERT_FILE',
  'FRONTDESK_KEY_FILE',
  'FRONTDESK_CREDENTIALS_FILE',
  'XDG_CONFIG_HOME',
];

/** The entry for the registry or for a team's server, and what the user should know about it. */
export async function planEntry(
  context: Context,
  client: McpClient,
  reference: string | undefined,
  options: EntryOptions,
): Promise<{ addition: Addition; notes: string[] }> {
  const wantsLocal = !client.remote || Boolean(options.stdio ?? options.command ?? options.tokenFile);
  const id = reference === undefined ? undefined : idOf('server', reference);
  if (options.login && (wantsLocal || id !== undefined)) {
    throw new UsageError(`--login is only for the registry's URL. Over stdio, "frontdesk login" signs you in.`);
  }
  // Before the look-up, so that wrong usage needs no registry.
  let variable = tokenVariable(context, client, options, wantsLocal || id === undefined);
  const server = id === undefined ? undefined : await lookUp(connect(context), id);
  const isLocal = wantsLocal || !reachesDirectly(client, server?.transport);
  if (isLocal && !wantsLocal) {
    // The variable holds the server's token, which over stdio would be sent to the registry.
    if (variable)
      throw new UsageError(`${client.title} cannot use this HTTP+SSE server directly. Leave --token-env out.`);
    variable = tokenVariable(context, client, options, true);
  }

  const entry = isLocal
    ? client.local({ ...localServer(context, server, options), variable })
    : client.remote!({
        ...remoteServer(server?.endpoint ?? mcpUrl(context, options), variable),
        transport: server?.transport,
      });
  const name = options.name ?? (server ? configNameOf(server.org_id, server.server) : 'frontdesk');
  const addition: Addition = { rootKey: client.rootKey, name, entry };
  if (variable && client.asksForSecrets) {
    addition.input = { type: 'promptString', id: variable, description: `The token for ${name}`, password: true };
  }
  const credentialNote = variable
    ? tokenNote(client, variable)
    : server
      ? serverNote(server, isLocal)
      : options.login
        ? await loginNote(context)
        : registryNote(isLocal, options);
  return { addition, notes: [...(server ? cautionsOf(server) : []), ...(credentialNote ? [credentialNote] : [])] };
}

function tokenVariable(
  context: Context,
  client: McpClient,
  options: EntryOptions,
  isForRegistry: boolean,
): string | undefined {
  const { env } = context.io;
  const { tokenEnv, tokenFile, login } = options;
  if (tokenEnv === undefined) {
    const usesOwn = isForRegistry && client.remote && !tokenFile && !login && setting(env, 'FRONTDESK_TOKEN');
    return usesOwn ? 'FRONTDESK_TOKEN' : undefined;
  }
  // Not quoted back, since it may be the token itself.
  if (!/^[A-Z_][A-Z\d_]{0,127}$/.test(tokenEnv)) {
    throw new UsageError('--token-env takes the name of a variable in capitals, such as MCP_TOKEN, not its value.');
  }
  if (!client.remote)
    throw new UsageError(`${client.title} reads no variables. Use --token-file, or "frontdesk login".`);
  const isRegistrys =
    REGISTRY_TOKEN_VARIABLES.includes(tokenEnv) || registryTokens(context).includes(setting(env, tokenEnv) ?? '');
  if (!isForRegistry && isRegistrys) {
    throw new UsageError(`${tokenEnv} is the registry's token, which is never sent to a team's server.`);
  }
  return tokenEnv;
}

/** A client starts OAuth only on a 401, which the plain URL does not give an anonymous caller. */
function mcpUrl(context: Context, { login }: EntryOptions): string {
  return `${registryUrl(context)}/mcp${login ? '?login' : ''}`;
}

function remoteServer(url: string, variable: string | undefined): RemoteServer {
  const { protocol, hostname, origin } = new URL(url);
  if (variable && protocol !== 'https:' && !isLoopback(hostname)) {
    throw new CliError(
      'insecure_endpoint',
      `The token in ${variable} would travel to ${origin} unencrypted. Use https://.`,
    );
  }
  return { url: literal(url), variable };
}

function localServer(context: Context, server: Reachable | undefined, options: EntryOptions): LocalServer {
  const { io } = context;
  const url = registryUrl(context);
  const env: Record<string, string> = { FRONTDESK_URL: url };
  if (isLoopback(new URL(url).hostname) && storedAdminToken(io)) env.FRONTDESK_DATA_DIR = dataFolder(io);
  for (const name of PATH_VARIABLES) {
    const path = setting(io.env, name);
    if (path) env[name] = resolve(io.cwd, path);
  }
  const [command, ...args] = options.command ? [options.command] : (io.self ?? ['frontdesk']);
  args.push('mcp');
  if (server) args.push('--server', serverArgumentOf(server.org_id, server.server));
  if (options.tokenFile) args.push('--token-file', resolve(io.cwd, options.tokenFile));
  for (const text of [command, ...args, ...Object.values(env)]) literal(text);
  return { command, args, env };
}

function literal(text: string): string {
  if (!wouldExpand(text)) return text;
  throw new CliError('unsafe_text', `${text} holds "\${", which a client would replace with one of your variables.`);
}

function tokenNote({ title, asksForSecrets }: McpClient, variable: string): string {
  return asksForSecrets ? `${title} will ask for the token.` : `Set ${variable} where ${title} starts.`;
}

function serverNote({ auth_required = [], endpoint }: Reachable, isLocal: boolean): string | undefined {
  if (auth_required.length === 0) return undefined;
  const needs = `It asks for ${auth_required.join(', ')}.`;
  if (isLocal)
    return `${needs} Give ${new URL(endpoint).origin} an entry in credentials.yaml; see "frontdesk call --help".`;
  if (auth_required.includes('mtls')) return `${needs} To show a client certificate, connect with --stdio.`;
  return `${needs} Sign in from the client, or name a token's variable with --token-env.`;
}

/** Never a refusal: the registry may be out of reach from here, or get its issuer later. */
async function loginNote(context: Context): Promise<string> {
  const url = `${registryUrl(context)}/.well-known/oauth-protected-resource`;
  const wait = Math.min(timeoutMs(context), LOGIN_CHECK_MS);
  const metadata = await exchange(url, { timeoutMs: wait }, {}, registryFetch(context.io, url)).then(
    fieldsOf,
    () => undefined,
  );
  const signIn = 'The client will ask you to sign in.';
  if (metadata?.resource_name !== 'Frontdesk')
    return `${signIn} That needs an issuer, and the registry did not say whether it has one.`;
  return [metadata.authorization_servers ?? []].flat().length > 0
    ? signIn
    : 'warning: This registry has no issuer, so signing in will fail. Use --token-env or --stdio instead, with --force.';
}

function registryNote(isLocal: boolean, { tokenFile }: EntryOptions): string | undefined {
  if (!isLocal) return 'It will see only public entries. For more, use --login, --token-env or --stdio.';
  return tokenFile ? undefined : 'It uses your "frontdesk login", if there is one. For an API token, use --token-file.';
}
