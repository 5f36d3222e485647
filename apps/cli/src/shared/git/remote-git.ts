import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { devNull } from 'node:os';
import { text } from 'node:stream/consumers';
import { type Environment, setting } from '../io.js';
import { gitEnvironment } from './git.js';

const DEADLINE_MS = 300_000;

const JOB_TOKENS = [
  { server: 'GITHUB_SERVER_URL', token: 'GITHUB_TOKEN', user: 'x-access-token' },
  { server: 'CI_SERVER_URL', token: 'CI_JOB_TOKEN', user: 'gitlab-ci-token' },
];

/** A failed fetch, whose message is safe to show. */
export class FetchError extends Error {}

/**
 * Settings that make git offer the job's token, if the address is on the job's own server. They name the variable and
 * do not hold its value. Git matches the origin again itself, so neither a redirect nor `insteadOf` can divert it.
 */
export function jobCredentials(url: string, env: Environment): string[] | undefined {
  const origin = originOf(url);
  const job = JOB_TOKENS.find(({ server, token }) => setting(env, token) && originOf(setting(env, server)) === origin);
  if (!job || origin === undefined) return undefined;
  const helper = `!f() { test "$1" = get && printf 'username=%s\\npassword=%s\\n' ${job.user} $${job.token}; }; f`;
  // The empty helper turns off the user's own helpers, which would store the token.
  return ['-c', 'credential.helper=', '-c', `credential.${origin}.helper=${helper}`];
}

/** Runs git on what another team controls: no hook, no prompt, and only the network transports. */
export async function remoteGit(cwd: string, env: Environment, args: string[]): Promise<string> {
  const settings = [`core.hooksPath=${devNull}`, 'core.fsmonitor=false', 'gc.auto=0', 'maintenance.auto=false'];
  const child = spawn('git', [...settings.flatMap((each) => ['-c', each]), ...args], {
    cwd,
    env: {
      ...gitEnvironment(env),
      GIT_ALLOW_PROTOCOL: 'https:http:ssh:git',
      GIT_TERMINAL_PROMPT: '0',
      GCM_INTERACTIVE: 'never',
      SSH_ASKPASS: undefined,
      SSH_ASKPASS_REQUIRE: 'never',
    },
    stdio: ['ignore', 'pipe', 'pipe'],
    // Detached from the terminal, so that ssh cannot prompt either.
    detached: process.platform !== 'win32',
  });
  const deadline = AbortSignal.timeout(DEADLINE_MS);
  try {
    const closed = once(child, 'close', { signal: deadline });
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), closed]);
    if (child.exitCode === 0) return stdout;
    throw new FetchError(errorLineIn(stderr, env));
  } catch (error) {
    if (error instanceof FetchError) throw error;
    if (!deadline.aborted) throw new FetchError('git cannot be started');
    // Kill the whole process group, since a helper of git's holds the connection.
    if (process.platform === 'win32') child.kill();
    else process.kill(-child.pid!);
    throw new FetchError(`git did not finish in ${DEADLINE_MS / 1000} s`);
  }
}

function errorLineIn(stderr: string, env: Environment): string {
  const lines = stderr.trim().split('\n');
  let line = lines.find((each) => /^(?:fatal|error|ssh):|Permission denied|Host key/.test(each)) ?? lines[0]!;
  for (const { token } of JOB_TOKENS) line = line.replaceAll(setting(env, token) ?? '\0', '…');
  // `insteadOf` may have put a password into the address.
  const safe = line.slice(0, 2000).replace(/:\/\/[^/\s]*@/g, '://');
  return safe.replace(/^(?:fatal|error): |\.?\s?$/g, '').slice(0, 300) || 'git failed';
}

function originOf(url = ''): string | undefined {
  return /^https?:/i.test(url) ? URL.parse(url)?.origin : undefined;
}
