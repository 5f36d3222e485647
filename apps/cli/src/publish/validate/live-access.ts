import { resolve } from 'node:path';
import { isLoopback } from '#client';
import { isUrl } from '#manifest/is-url';
import type { Dialler } from '#outbound';
import { registryTokens } from '../../shared/connection/registry-tokens.js';
import { UsageError } from '../../shared/failure.js';
import { setting } from '../../shared/io.js';
import { proxySettings } from '../../shared/network.js';
import type { Context } from '../../shared/terminal/context.js';

export interface AccessOptions {
  caFile?: string;
  /** Each is `ORIGIN=VARIABLE`. */
  credential?: string[];
}

const BINDING = /^(https?:\/\/[^/\\?#@=]+)\/?=([a-z_]\w*)$/i;

/** A dialler for the user's own machine, with the trust and the tokens that the command line gives it. */
export async function openDialler(context: Context, orgId: string, options: AccessOptions): Promise<Dialler> {
  const tokens = new Map(options.credential?.map((binding) => readBinding(context, binding)));
  const caFile = options.caFile && resolve(context.io.cwd, options.caFile);
  const outbound = await import('#outbound');
  try {
    if (caFile) outbound.readAuthorities(caFile);
  } catch (error) {
    throw new UsageError(`--ca-file: ${(error as Error).message}.`);
  }
  const credentials = [...tokens].map(([origin, bearer]) => ({ org_id: orgId, origin, bearer }));
  return new outbound.Dialler({ allowLoopback: true, caFile, credentials, proxy: proxySettings(context.io) });
}

/** Nothing of a bad value is quoted back, since it may be the token itself. */
function readBinding(context: Context, binding: string): [origin: string, token: string] {
  const [, address = '', variable = ''] = BINDING.exec(binding) ?? [];
  if (!isUrl(address)) {
    throw new UsageError('Write --credential as ORIGIN=VARIABLE, such as https://mcp.example.com=MCP_TOKEN.');
  }
  const { origin, protocol, hostname } = new URL(address);
  if (protocol !== 'https:' && !isLoopback(hostname)) throw new UsageError(`A token for ${origin} needs https://.`);
  const token = setting(context.io.env, variable);
  if (!token || !/^[!-~]+$/.test(token)) {
    throw new UsageError(`The variable named for ${origin} must hold a token: printable ASCII with no spaces.`);
  }
  if (registryTokens(context).includes(token)) {
    throw new UsageError(`The token named for ${origin} is the registry's, which is never sent to a server.`);
  }
  return [origin, token];
}
