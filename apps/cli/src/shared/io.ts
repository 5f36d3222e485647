export type Environment = Record<string, string | undefined>;

/** All that a command may know of the process that it runs in. */
export interface Io {
  env: Environment;
  cwd: string;
  /** The command that starts this program again, from any folder and with any `PATH`. */
  self?: [command: string, ...args: string[]];
  stdin(): AsyncIterable<Uint8Array>;
  stdout: { write(text: string): unknown };
  /** Absent if stdout is a terminal. */
  binaryStdout?: { write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown };
  stderr: { write(text: string): unknown; isTTY?: boolean };
  /** From this call on, Ctrl-C and its like abort the signal instead of ending the process. */
  stopSignal(): AbortSignal;
  /** Aborts once nothing reads stdout any more, as after `| head`. */
  stdoutClosed?: AbortSignal;
}

/** CI templates spell "not set" as an empty value, and secret files end in a line break. */
export function setting(env: Environment, name: string): string | undefined {
  return env[name]?.trim() || undefined;
}
