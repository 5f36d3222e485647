import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { dataFolder } from '../../shared/connection/connection.js';
import { CliError } from '../../shared/failure.js';
import type { Io } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';
import type { LocalServer } from './local-server.js';

// Another terminal reaches the demo through files, so only who may write its data folder can stop a server.
// A request is a file such as `requests/runbooks.stop`, which the demo removes once it is carried out.

export type Action = 'start' | 'stop';

const POLL_MS = 100;
const MAX_POLLS = 100;

export function demoFolder(io: Io): string {
  return join(dataFolder(io), 'demo');
}

export function lastPort(io: Io, name: string): number | undefined {
  try {
    return Number(JSON.parse(readFileSync(portsFile(io), 'utf8'))[name]) || undefined;
  } catch {
    return undefined;
  }
}

/** Records the ports, and drops the requests that an earlier run left. */
export function initControlFiles(io: Io, servers: LocalServer[]): void {
  rmSync(requestsFolder(io), { recursive: true, force: true });
  mkdirSync(requestsFolder(io), { recursive: true });
  const ports = Object.fromEntries(servers.map(({ example, port }) => [example.name, port]));
  writeFileSync(portsFile(io), `${JSON.stringify(ports)}\n`);
}

/** Carries out requests until the signal aborts. */
export async function serveRequests(
  { io, output }: Context,
  servers: LocalServer[],
  signal: AbortSignal,
): Promise<void> {
  for (; !signal.aborted; await sleep(POLL_MS)) {
    for (const server of servers) {
      const { name } = server.example;
      for (const action of ['stop', 'start'] as const) {
        const file = requestFile(io, name, action);
        if (!existsSync(file)) continue;
        try {
          if (server.running !== (action === 'start')) await server[action]();
          output.note(`The example server ${name} is ${server.running ? 'running' : 'stopped'}.`);
          rmSync(file, { force: true });
        } catch (error) {
          output.note(`Cannot ${action} ${name}: ${(error as Error).message}`);
          writeFileSync(failureFile(io, name), (error as Error).message);
          rmSync(file, { force: true });
        }
      }
    }
  }
  rmSync(requestsFolder(io), { recursive: true, force: true });
}

/** Asks the running demo to start or stop a server, and resolves once it has. */
export async function request(io: Io, name: string, action: Action): Promise<void> {
  const notRunning = new CliError('demo_not_running', `No demo is running on the data folder ${dataFolder(io)}.`);
  if (!existsSync(requestsFolder(io))) throw notRunning;
  const [file, failure] = [requestFile(io, name, action), failureFile(io, name)];
  rmSync(failure, { force: true });
  writeFileSync(file, '');
  for (let polls = 0; existsSync(file); polls++) {
    if (polls === MAX_POLLS) {
      rmSync(file, { force: true });
      throw notRunning;
    }
    await sleep(POLL_MS);
  }
  if (existsSync(failure))
    throw new CliError('demo_failed', `Cannot ${action} ${name}: ${readFileSync(failure, 'utf8')}`);
}

function portsFile(io: Io): string {
  return join(demoFolder(io), 'ports.json');
}

function requestsFolder(io: Io): string {
  return join(demoFolder(io), 'requests');
}

function requestFile(io: Io, name: string, action: Action): string {
  return join(requestsFolder(io), `${name}.${action}`);
}

function failureFile(io: Io, name: string): string {
  return join(requestsFolder(io), `${name}.failed`);
}
