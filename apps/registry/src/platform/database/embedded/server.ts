import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findFreePort } from '../../connections/sockets.js';
import type { Binaries } from './binaries.js';
import type { Home } from './home.js';
import { clearOrphans } from './orphans.js';
import { type Program, startProgram } from './program.js';

const PORT_ATTEMPTS = 3;
const FIRST_RESTART_DELAY_MS = 100;
const LONGEST_RESTART_DELAY_MS = 10_000;
const SHUTDOWN_PATIENCE_MS = 20_000;

// Given on the command line, where an edited postgresql.conf cannot override them.
const SETTINGS = [
  '--listen_addresses=127.0.0.1',
  '--unix_socket_directories=',
  '--synchronous_commit=on',
  '--max_connections=200',
  // Readiness is read from the log, which must therefore reach us, in English.
  '--log_destination=stderr',
  '--logging_collector=off',
  '--lc_messages=C',
  // The log's last lines are quoted in warnings, so they must not hold failed statements and their rows.
  '--log_min_messages=log',
  '--log_min_error_statement=panic',
];
const DURABLE = ['--fsync=on'];
const THROWAWAY = ['--fsync=off', '--full_page_writes=off', '--wal_level=minimal', '--max_wal_senders=0'];

export interface Log {
  info(message: string): void;
  warn(message: string): void;
}

export interface Server {
  port: number;
  stop(): Promise<void>;
}

/** Starts Postgres on a free port, and keeps it running on that port until `stop`. */
export async function startServer(home: Home, binaries: Binaries, log: Log, throwaway = false): Promise<Server> {
  const settings = [...SETTINGS, ...(throwaway ? THROWAWAY : DURABLE)];
  for (let attempt = 1; ; attempt++) {
    const server = new SupervisedServer(home, binaries, log, settings, await findFreePort());
    try {
      await server.start();
      return server;
    } catch (error) {
      // Another program can take the port between our check and Postgres's bind.
      if (attempt === PORT_ATTEMPTS || !String(error).includes('could not bind')) throw error;
    }
  }
}

class SupervisedServer implements Server {
  private readonly stopping = new AbortController();
  private program?: Program;
  private supervision?: Promise<void>;

  constructor(
    private readonly home: Home,
    private readonly binaries: Binaries,
    private readonly log: Log,
    private readonly settings: string[],
    readonly port: number,
  ) {}

  async start(): Promise<void> {
    await this.launch();
    this.supervision = this.supervise();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.program?.interrupt();
    await Promise.race([this.supervision, sleep(SHUTDOWN_PATIENCE_MS, undefined, { ref: false })]);
    await clearOrphans(this.home);
  }

  /** Resolves when Postgres accepts connections. There is no deadline, because crash recovery takes what it takes. */
  private async launch(): Promise<void> {
    const { home, binaries, port, settings } = this;
    await clearOrphans(home);
    this.stopping.signal.throwIfAborted();
    const data = join(home.pathForPostgres, 'data');
    const command = [binaries.postgres, `--cluster_name=${home.id}`, '-D', data, `--port=${port}`, ...settings];
    await new Promise<void>((resolve, reject) => {
      const onLine = (line: string): void => {
        if (line.includes('database system is ready to accept connections')) resolve();
      };
      this.program = startProgram(home, command, { onLine });
      void this.program.ended.then(({ report }) =>
        reject(new Error(`The embedded database in ${home.path} did not start: ${report}`)),
      );
    });
  }

  private async supervise(): Promise<void> {
    for (;;) {
      const ending = await this.program?.ended;
      if (this.stopping.signal.aborted) return;
      this.log.warn(`The embedded database ended and is being restarted: ${ending?.report}`);
      await this.relaunch();
    }
  }

  private async relaunch(): Promise<void> {
    const { signal } = this.stopping;
    for (let delay = FIRST_RESTART_DELAY_MS; ; delay = Math.min(delay * 2, LONGEST_RESTART_DELAY_MS)) {
      try {
        await sleep(delay, undefined, { signal });
        await this.launch();
        this.log.info('The embedded database is running again');
        return;
      } catch (error) {
        if (signal.aborted) return;
        this.log.warn((error as Error).message);
      }
    }
  }
}
