import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { CLIENT_COMMANDS } from '../../apps/cli/src/app/client-commands.js';
import { run } from '../../apps/cli/src/app/run.js';
import { SERVER_COMMANDS } from '../../apps/cli/src/app/server-commands.js';

export const BIN = fileURLToPath(new URL('../../dist/apps/cli/src/main.js', import.meta.url));
export const HAS_GIT = spawnSync('git', ['--version']).status === 0;

type Files = Record<string, string | Uint8Array>;
type Env = Record<string, string | undefined>;

interface RunOptions {
  env?: Env;
  stdin?: string;
  isTTY?: boolean;
  /** Stands for Ctrl-C. */
  signal?: AbortSignal;
  /** Hears standard output and standard error while the command runs. */
  onOutput?: (chunk: string) => void;
}

/** A scratch folder called `team`, removed after the test, and the CLI as it runs there. */
export function workspace(files: Files = {}, env: Env = {}) {
  const root = mkdtempSync(join(tmpdir(), 'frontdesk-cli-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const cwd = join(root, 'team');
  mkdirSync(cwd);
  const base = {
    PATH: process.env.PATH,
    GIT_CEILING_DIRECTORIES: root,
    GIT_CONFIG_NOSYSTEM: '1',
    FRONTDESK_EMBEDDINGS: 'off',
    ...env,
  };

  const write = (more: Files) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), content);
    }
  };
  write(files);

  /** A string is split at its spaces. */
  async function cli(line: string | string[], options: RunOptions = {}) {
    let stdout = '';
    let stderr = '';
    const io = {
      cwd,
      env: { ...base, ...options.env },
      stdin: () => Readable.from([Buffer.from(options.stdin ?? '')]),
      stdout: { write: (chunk: string) => (options.onOutput?.(chunk), (stdout += chunk)) },
      stderr: { write: (chunk: string) => (options.onOutput?.(chunk), (stderr += chunk)), isTTY: options.isTTY },
      stopSignal: () => options.signal ?? new AbortController().signal,
    };
    const argv = typeof line === 'string' ? line.split(' ') : line;
    const code = await run(argv, io, [...CLIENT_COMMANDS, ...SERVER_COMMANDS]);
    return { code, stdout, stderr, json: (): any => JSON.parse(stdout) };
  }

  function git(args: string[], date = '2024-01-01T00:00:00Z') {
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
    const gitEnv = { ...base, GIT_COMMITTER_DATE: date };
    return execFileSync('git', [...identity, ...args], { cwd, env: gitEnv, encoding: 'utf8', stdio: 'pipe' }).trim();
  }

  /** Commits everything and returns the commit's id. */
  function commit(more: Files, date?: string) {
    write(more);
    git(['add', '.']);
    git(['commit', '--allow-empty', '-m', 'Change'], date);
    return git(['rev-parse', 'HEAD']);
  }

  return { cwd, env: base, cli, git, commit, write, read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
}

interface Received {
  method: string;
  url: string;
  headers: IncomingMessage['headers'];
  body: string;
}

/** A loopback server that records its requests. What `answer` returns is sent as JSON; or it writes the reply. */
export async function recordingServer(answer: (response: ServerResponse, request: Received) => object | void) {
  const requests: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const { method = '', url = '', headers } = incoming;
    const request = { method, url, headers, body: await text(incoming) };
    requests.push(request);
    const value = answer(response, request);
    if (value && value !== response) response.setHeader('content-type', 'application/json').end(JSON.stringify(value));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const port = String((server.address() as AddressInfo).port);
  return { url: `http://127.0.0.1:${port}`, port, requests };
}
