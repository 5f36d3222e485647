import { EXIT } from '../shared/failure.js';
import type { Io } from '../shared/io.js';
import type { AddCommand } from './command-list.js';
import { run } from './run.js';

/** Connects `run` to the real process, and ends it. */
export async function runAsProcess(commands: AddCommand[]): Promise<never> {
  const { env, stdout, stderr } = process;
  let writeError: Error | undefined;
  const closed = new AbortController();
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    closed.abort();
    // A reader that has seen enough (`| head`) and a terminal that was closed are not failures.
    if (error.code !== 'EPIPE' && !stdout.isTTY) writeError ??= error;
  });
  stderr.on('error', () => {});

  const io: Io = {
    env,
    cwd: process.cwd(),
    self: [process.execPath, process.argv[1]!],
    stdin: () => process.stdin,
    stdout,
    binaryStdout: stdout.isTTY ? undefined : stdout,
    stderr,
    stopSignal,
    stdoutClosed: closed.signal,
  };
  const exitCode = await run(process.argv.slice(2), io, commands);

  await flush(stdout);
  if (writeError) stderr.write(`error: Cannot write the result: ${writeError.message}\n`);
  await flush(stderr);
  process.exit(writeError && exitCode === EXIT.success ? EXIT.refused : exitCode);
}

function stopSignal(): AbortSignal {
  const stop = new AbortController();
  // `on`, not `once`: npm forwards Ctrl-C, and a second, unhandled one would end us before Postgres has stopped.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stop.abort());
  return stop.signal;
}

/** `process.exit` drops whatever a pipe has not taken yet. The extra turn lets an `error` event arrive. */
function flush(stream: NodeJS.WriteStream): Promise<void> {
  return new Promise((resolve) => stream.write('', () => setImmediate(resolve)));
}
