import { ProblemError, UnreachableError } from '#client';
import { isUrl } from '#manifest/is-url';
import { CliError } from '../failure.js';
import { type Environment, setting } from '../io.js';
import type { Network } from '../network.js';

const MISSING_PERMISSION =
  'This GitHub job has no OIDC token. Add "permissions: id-token: write" to the job or its workflow.';

export function lacksTokenPermission(env: Environment): boolean {
  return setting(env, 'GITHUB_ACTIONS') !== undefined && setting(env, 'ACTIONS_ID_TOKEN_REQUEST_URL') === undefined;
}

/** The registry can only say that a credential is missing. The job's environment tells why. */
export function explainMissingToken(thrown: unknown, env: Environment): unknown {
  if (!(thrown instanceof ProblemError && thrown.code === 'unauthenticated' && lacksTokenPermission(env)))
    return thrown;
  return new CliError('job_token_unavailable', `${thrown.message} ${MISSING_PERMISSION}`);
}

/** Undefined if the job may not ask. That is no failure yet: what is public needs no token. */
export async function requestGitHubToken(
  env: Environment,
  audience: string,
  { proxy, timeoutMs }: Network,
): Promise<string | undefined> {
  const address = setting(env, 'ACTIONS_ID_TOKEN_REQUEST_URL');
  if (address === undefined) return undefined;
  const secret = setting(env, 'ACTIONS_ID_TOKEN_REQUEST_TOKEN') ?? '';
  if (!isUrl(address) || !/^[!-~]+$/.test(secret)) {
    throw unavailable('ACTIONS_ID_TOKEN_REQUEST_URL or ACTIONS_ID_TOKEN_REQUEST_TOKEN is malformed');
  }

  // Imported late, because every command loads this file, and many make no request.
  const { fetchVia } = await import('../network.js');
  const response = await fetchVia(proxy)(
    `${address}${address.includes('?') ? '&' : '?'}audience=${encodeURIComponent(audience)}`,
    {
      headers: { accept: 'application/json', authorization: `Bearer ${secret}` },
      signal: AbortSignal.timeout(timeoutMs),
    },
  ).catch((error: unknown) => {
    throw unavailable(new UnreachableError(new URL(address).origin, error).message.replace(/\.$/, ''));
  });
  const body = (await response.json().catch(() => undefined)) as { value?: unknown } | undefined;
  if (response.ok && typeof body?.value === 'string' && body.value !== '') return body.value;
  throw unavailable(`Its token endpoint answered ${response.status}, with no token`);
}

function unavailable(reason: string): CliError {
  return new CliError('job_token_unavailable', `GitHub gave this job no OIDC token. ${reason}.`);
}
