import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { CliError } from '../failure.js';
import { fileError } from '../files.js';
import { type Io, setting } from '../io.js';
import type { Network } from '../network.js';
import { requestGitHubToken } from './github-token.js';

/** Not the path of the API server's own token, which would let its receiver act in the cluster. */
export const DEFAULT_TOKEN_FILE = '/var/run/secrets/frontdesk/token';

/** The OIDC token of the CI job or pod that this runs in, if it has one. */
export async function jobToken(io: Io, registry: string, network: Network): Promise<string | undefined> {
  const audience = setting(io.env, 'FRONTDESK_AUDIENCE') ?? registry;
  const given = setting(io.env, 'FRONTDESK_ID_TOKEN');
  if (given) return meantFor(audience, given, 'FRONTDESK_ID_TOKEN');
  const named = setting(io.env, 'FRONTDESK_TOKEN_FILE');
  if (named) return fromFile(io, named, audience);
  // Before the default file, since a runner that is itself a pod would lend its identity to every job.
  if (setting(io.env, 'GITHUB_ACTIONS') || setting(io.env, 'ACTIONS_ID_TOKEN_REQUEST_URL')) {
    return requestGitHubToken(io.env, audience, network);
  }
  return existsSync(DEFAULT_TOKEN_FILE) ? fromFile(io, DEFAULT_TOKEN_FILE, audience) : undefined;
}

async function fromFile(io: Io, file: string, audience: string): Promise<string> {
  const text = await readFile(resolve(io.cwd, file), 'utf8').catch((error: unknown) => {
    throw new CliError('job_token_unavailable', fileError('read', `the token file ${file}`, error).message);
  });
  return meantFor(audience, text.trim(), file);
}

/** A token for another audience is a credential for another service, so the registry must not even see it. */
function meantFor(audience: string, token: string, source: string): string {
  const audiences = audiencesOf(token);
  if (audiences?.includes(audience)) return token;
  const fault = audiences
    ? `is meant for ${audiences.join(', ') || 'no audience'}, not for ${audience}, so it was not sent. ` +
      "Make the registry's URL its audience, or set FRONTDESK_AUDIENCE."
    : 'is not a JWT. An API token belongs in FRONTDESK_TOKEN.';
  throw new CliError('job_token_unusable', `The token in ${source} ${fault}`);
}

function audiencesOf(token: string): unknown[] | undefined {
  try {
    const { aud } = JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()) as { aud?: unknown };
    return [aud ?? []].flat();
  } catch {
    return undefined;
  }
}
