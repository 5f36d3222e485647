import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { inject, onTestFinished } from 'vitest';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { copyCluster } from './copy-cluster.js';
import { processesMatching } from './processes.js';

export interface Holder {
  /** Rejects with the process's error output if it ends first. */
  url: Promise<string>;
  /** Signals the whole process group, as a terminal does, and returns the exit code. */
  signal(name: NodeJS.Signals): Promise<number | null>;
}

export interface HolderOptions {
  /** A copy of the package to run in place of this checkout. */
  root?: string;
  /** A command that runs Node, such as `unshare`. */
  wrapper?: string[];
  uid?: number;
  env?: NodeJS.ProcessEnv;
}

/** A folder that is removed after the test. By default only its owner may enter it. */
export function scratchFolder(mode = 0o700): string {
  const folder = mkdtempSync(join(tmpdir(), 'frontdesk-test-'));
  chmodSync(folder, mode);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A data folder whose embedded database exists and is empty, for a test that is not about its creation. */
export function initialisedFolder(dataDir = scratchFolder()): string {
  copyCluster(inject('postgres').newCluster, dataDir);
  return dataDir;
}

/** Runs the embedded database from a Node process of its own. */
export function startHolder(dataDir: string, options: HolderOptions = {}): Holder {
  const script = join(options.root ?? packagePath(), 'test/support/postgres-holder.js');
  const [command = '', ...args] = [...(options.wrapper ?? []), process.execPath, script, dataDir];
  const { uid, env } = options;
  const child = spawn(command, args, { detached: true, cwd: '/', uid, gid: uid, env: { ...process.env, ...env } });
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const closed = once(child, 'close');
  const url = new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    closed.then(() => reject(new Error(errors)), reject);
  });
  url.catch(() => {});

  const signal = async (name: NodeJS.Signals): Promise<number | null> => {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, name);
    await closed;
    return child.exitCode;
  };
  onTestFinished(async () => void (await signal('SIGKILL')));
  return { url, signal };
}

/** The name that a cluster's processes and temporary folders carry. */
export function clusterName(dataDir: string): string {
  const { dev, ino } = statSync(join(dataDir, 'postgres'), { bigint: true });
  return `frontdesk-${dev}-${ino}`;
}

/** The processes and temporary folders of the cluster in a data folder. */
export function tracesOf(dataDir: string): string[] {
  const name = clusterName(dataDir);
  const folders = [...new Set([tmpdir(), '/tmp'])].flatMap((parent) => readdirSync(parent));
  const commands = processesMatching(name).map(({ command }) => command);
  return [...commands, ...folders].filter((text) => new RegExp(`${name}\\b`).test(text));
}

export function postmasterPid(dataDir: string): number {
  return Number.parseInt(readFileSync(join(dataDir, 'postgres/data/postmaster.pid'), 'utf8'));
}
