import type { Command } from 'commander';
import { type LoginOption, type LoginOptionList, readReply, type Reply, type Whoami } from '#client';
import { registryFetch, registryUrl, networkOf } from '../shared/connection/connection.js';
import { CliError, UsageError } from '../shared/failure.js';
import { setting } from '../shared/io.js';
import { exchange, protectedUrl } from '../shared/login/http.js';
import { loginFile, writeLogin } from '../shared/login/login-file.js';
import type { TokenClient, Tokens } from '../shared/login/tokens.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { browserFlow } from './browser-flow.js';
import { deviceFlow } from './device-flow.js';
import { discoverIssuer } from './discover-issuer.js';
import { openBrowser } from './open-browser.js';

interface LoginFlags {
  issuer?: string;
  scope?: string[];
  pkce?: boolean;
  browser: boolean;
}

export function addLogin(program: Command, context: Context): void {
  program
    .command('login')
    .description("Log in through the registry's identity provider")
    .option('--issuer <url>', 'which one, if the registry offers several')
    .option('--scope <scope...>', 'ask for these scopes too')
    .option('--pkce', 'use a browser on this machine, even if the issuer has the device flow')
    .option('--no-browser', 'print the address without opening it')
    .addHelpText('after', examples('login --url https://frontdesk.example.com', 'login --scope publish:payments'))
    .action((flags: LoginFlags) => login(context, flags));
}

async function login(context: Context, flags: LoginFlags): Promise<void> {
  const { io, output } = context;
  const registry = registryUrl(context);
  const file = loginFile(io, registry);
  if (!file) throw new UsageError('Set HOME or XDG_CONFIG_HOME, so that the login has a place to be kept.');

  const { logins } = readReply<LoginOptionList>(await askRegistry(context, '/v1/login'), 'logins');
  const option = choose(logins, flags);
  const granted = await authorize(context, option, flags);

  // Asked before anything is kept, so that a token which the registry refuses does not spoil later commands.
  const headers = { authorization: `Bearer ${granted.access_token}` };
  const caller = readReply<Whoami>(await askRegistry(context, '/v1/whoami', headers), 'scopes');
  await writeLogin(file, { registry, ...granted });

  if (setting(io.env, 'FRONTDESK_TOKEN')) output.note('FRONTDESK_TOKEN is set, and is used instead of this login.');
  output.result(caller, [`Logged in to ${registry} as ${caller.id}.`]);
}

/** Asks the registry without the usual client, which would send the very credential that is to be replaced. */
function askRegistry(context: Context, path: string, headers?: Record<string, string>): Promise<Reply> {
  const url = registryUrl(context) + path;
  return exchange(url, networkOf(context), { headers }, registryFetch(context.io, url));
}

function choose(logins: LoginOption[], { issuer, scope = [] }: LoginFlags): LoginOption {
  if (logins.length === 0)
    throw new CliError('login_unavailable', 'No issuer of this registry has a `login` client. Use a token instead.');
  const [option, ...others] = logins.filter((candidate) => candidate.issuer === (issuer ?? candidate.issuer));
  if (!option || (others.length > 0 && !issuer))
    throw new UsageError(`Choose with --issuer: ${logins.map((candidate) => candidate.issuer).join(' or ')}`);
  return { ...option, scopes: [...new Set([...option.scopes, ...scope])] };
}

async function authorize(context: Context, option: LoginOption, flags: LoginFlags): Promise<TokenClient & Tokens> {
  const metadata = await discoverIssuer(option.issuer, networkOf(context));
  const { token_endpoint, revocation_endpoint, device_authorization_endpoint } = metadata;
  const client = {
    client_id: option.client_id,
    token_endpoint: protectedUrl(token_endpoint, 'token_endpoint'),
    revocation_endpoint: revocation_endpoint ? protectedUrl(revocation_endpoint, 'revocation_endpoint') : undefined,
    resource: option.parameters.resource,
  };
  const flow = { option, metadata, client, output: context.output, network: networkOf(context) };
  const tokens =
    flags.pkce || !device_authorization_endpoint
      ? await browserFlow(flow, (url) => flags.browser && openBrowser(context.io, url))
      : await deviceFlow(flow);
  return { ...client, ...tokens };
}
