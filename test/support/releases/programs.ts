import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { ADMIN_TOKEN, apiAt, quietSettings } from '../api.js';
import { wordsOf } from '../command-line.js';
import { binOf, type Build } from './build.js';

type Env = Record<string, string>;

/** A build's `frontdesk serve`, on a free port. */
export async function serve(build: Build, env: Env) {
  const child = spawn(process.execPath, [binOf(build), 'serve'], {
    env: { PATH: process.env.PATH, ...quietSettings(env) },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const logs: any[] = [];
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const closed = once(child, 'close');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      logs.push(JSON.parse(line));
      if (line.includes('is ready')) resolve(logs.at(-1).url);
    });
    closed.then(() => reject(new Error(`The service in ${build} ended before it was ready: ${errors}`)), reject);
  });
  return {
    ...apiAt(url),
    adminEnv: { FRONTDESK_URL: url, FRONTDESK_TOKEN: ADMIN_TOKEN },
    logs,
    async stop() {
      child.kill();
      await closed;
    },
  };
}

export type Service = Awaited<ReturnType<typeof serve>>;

/** Runs the service for as long as `use` takes. */
export async function serving<T>(build: Build, env: Env, use: (service: Service) => Promise<T>): Promise<T> {
  const service = await serve(build, env);
  return use(service).finally(() => service.stop());
}

/** A scratch folder that is also the home folder of whoever runs a build's CLI in it. */
export function createHome(files: Record<string, string> = {}) {
  const path = mkdtempSync(join(tmpdir(), 'frontdesk-release-'));

  function write(more: Record<string, string>) {
    for (const [name, text] of Object.entries(more)) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), text);
    }
  }
  write(files);

  /** Rejects unless the command succeeds. */
  function run(build: Build, line: string, env: Env = {}) {
    const options = { cwd: path, env: { PATH: process.env.PATH, HOME: path, ...env } };
    return promisify(execFile)(process.execPath, [binOf(build), ...wordsOf(line)], options);
  }

  return { path, write, run, remove: () => rmSync(path, { recursive: true, force: true }) };
}

export type Home = ReturnType<typeof createHome>;
