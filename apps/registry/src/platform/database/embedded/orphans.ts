import { execFile } from 'node:child_process';
import { readFile, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Home } from './home.js';

const PATIENCE_MS = 30_000;

interface ProcessEntry {
  pid: number;
  command: string;
}

/**
 * Ends what is left of an earlier Postgres on this cluster; the caller holds the folder's lock, so nobody is using it.
 * Processes are recognised by the cluster's name in their titles. The pid file's number may belong to anyone by now.
 */
export async function clearOrphans(home: Home): Promise<void> {
  const ours = new RegExp(`^postgres: ${home.id}: |/bin/postgres --cluster_name=${home.id} `);
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const pids = (await listProcesses()).filter(({ command }) => ours.test(command)).map(({ pid }) => pid);
    if (pids.length === 0) break;
    if (Date.now() > deadline) {
      throw new Error(`An earlier Postgres still runs in ${home.path}. End process ${pids.join(', ')} and try again.`);
    }
    for (const pid of pids) kill(pid);
    await sleep(50);
  }
  await rm(join(home.path, 'data', 'postmaster.pid'), { force: true });
}

function kill(pid: number): void {
  try {
    // Every commit is on disk, so this loses nothing, and it works on a process that is stuck or suspended.
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself, or it will be reported at the deadline.
  }
}

async function listProcesses(): Promise<ProcessEntry[]> {
  // Slim container images have no `ps`, and macOS has no /proc.
  if (process.platform !== 'linux') {
    const { stdout } = await promisify(execFile)('ps', ['-axww', '-o', 'pid=,command='], { maxBuffer: 2 ** 26 });
    return [...stdout.matchAll(/^ *(\d+) +(.*)$/gm)].map(([, pid, command = '']) => ({ pid: Number(pid), command }));
  }
  const entries: ProcessEntry[] = [];
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const command = await readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '');
    entries.push({ pid: Number(pid), command: command.replaceAll('\0', ' ') });
  }
  return entries;
}
