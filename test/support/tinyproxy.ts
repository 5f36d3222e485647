import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from './free-port.js';
import { eventually } from './processes.js';

export const PROXY_PASSWORD = 'proxy-password';

/** A real Tinyproxy on loopback, which asks for a password and lets only these hosts be reached. It stops with the test. */
export async function startTinyproxy(hosts = ['localhost', '127.0.0.1']) {
  const folder = mkdtempSync(join(tmpdir(), 'frontdesk-tinyproxy-'));
  const [config, filter, log] = ['config', 'filter', 'log'].map((name) => join(folder, name));
  const port = await freePort();
  writeFileSync(filter, hosts.map((host) => `^${host.replaceAll('.', '\\.')}$\n`).join(''));
  const access = ['Listen 127.0.0.1', `BasicAuth ann ${PROXY_PASSWORD}`, `Filter "${filter}"`, 'FilterDefaultDeny Yes'];
  writeFileSync(
    config,
    [`Port ${port}`, 'MaxClients 100', `LogFile "${log}"`, 'LogLevel Info', ...access, ''].join('\n'),
  );

  const child = spawn('tinyproxy', ['-d', '-c', config], { stdio: 'inherit', env: { PATH: process.env.PATH } });
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true });
  });
  await eventually(() => {
    if (!readFileSync(log, 'utf8').includes('Accepting connections')) throw new Error('Tinyproxy did not start');
  });

  const url = `http://ann:${PROXY_PASSWORD}@127.0.0.1:${port}`;
  return {
    withoutPassword: `http://127.0.0.1:${port}`,
    /** Sends everything here, loopback included. */
    env: { HTTPS_PROXY: url, HTTP_PROXY: url, NO_PROXY: '<-loopback>' },
    /** The method and the target of each request so far. */
    asked: () => [...readFileSync(log, 'utf8').matchAll(/Request \(.*?\): (\S+ \S+)/g)].map(([, line]) => line),
  };
}
