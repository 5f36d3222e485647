import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Home } from './home.js';

// Leaves a watcher on standard input, then becomes the program. The input closes when this process ends, even by
// kill -9, and the watcher interrupts the program. For Postgres, SIGINT means a fast, clean shutdown.
const WITH_WATCHER = 'exec 4<&0 </dev/null; ( (read -r _ <&4; kill -INT 0) & ); exec "$@" 4<&-';
const KEPT_LINES = 12;

export interface Ending {
  succeeded: boolean;
  /** How the program ended, and the last lines of its error output. */
  report: string;
}

export interface Program {
  ended: Promise<Ending>;
  /** Asks the program to end. */
  interrupt(): void;
}

export interface ProgramOptions {
  env?: Record<string, string>;
  onLine?: (line: string) => void;
}

/** Runs a program as the user that owns the cluster. It never outlives this process. */
export function startProgram(home: Home, command: string[], options: ProgramOptions = {}): Program {
  const { handOver } = home;
  const child = spawn('/bin/sh', ['-c', WITH_WATCHER, 'sh', ...command], {
    // In a session of its own, Ctrl-C does not reach it while the service is still draining requests.
    detached: true,
    cwd: '/',
    // Not our environment: it holds secrets, and PG* variables would redirect the program.
    env: { PATH: `${process.env.PATH ?? ''}:/usr/bin:/bin`, LC_ALL: 'C', TZ: 'UTC', ...options.env },
    stdio: ['pipe', 'ignore', 'pipe', handOver?.fd ?? 'ignore'],
    uid: handOver?.uid,
    gid: handOver?.gid,
  });

  const lines: string[] = [];
  if (child.stderr) {
    createInterface(child.stderr).on('line', (line) => {
      if (lines.push(line) > KEPT_LINES) lines.shift();
      options.onLine?.(line);
    });
  }

  const ended = new Promise<Ending>((resolve) => {
    child.on('error', (error) => resolve({ succeeded: false, report: error.message }));
    child.on('close', (code, signal) => {
      resolve({ succeeded: code === 0, report: [signal ?? `exit code ${code}`, ...lines].join('\n  ') });
    });
    // A busy backend can outlive a killed Postgres and hold the output open.
    child.on('exit', () => setTimeout(() => child.stderr?.destroy(), 1000).unref());
  });
  return { ended, interrupt: (): void => void child.stdin?.destroy() };
}
