import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { vi } from 'vitest';

interface ProcessEntry {
  pid: number;
  command: string;
}

/** The running processes whose command line or title holds the text. */
export function processesMatching(text: string): ProcessEntry[] {
  return listProcesses().filter(({ command }) => command.includes(text));
}

function listProcesses(): ProcessEntry[] {
  if (process.platform !== 'linux') {
    const listing = execFileSync('ps', ['-axww', '-o', 'pid=,command='], { encoding: 'utf8' });
    return [...listing.matchAll(/^ *(\d+) +(.*)$/gm)].map(([, pid, command = '']) => ({ pid: Number(pid), command }));
  }
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        return [{ pid: Number(pid), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ') }];
      } catch {
        return [];
      }
    });
}

/** Retries until the check passes. The limit only ends a test that has failed. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 45_000, interval: 50 });
}
