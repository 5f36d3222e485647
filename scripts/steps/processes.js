import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** @type {NodeJS.Signals[]} */
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

// TypeScript 6 has a `tsc` too, five times slower. It is installed because dependency-cruiser needs its API.
/** @type {Record<string, string>} */
const TOOL_PATHS = { tsc: '@typescript/native/bin/tsc' };

/** @typedef {import('node:child_process').SpawnOptions} SpawnOptions */

/** A program has failed and has already said why. */
class ProgramFailed extends Error {
  /** @param {number} exitCode */
  constructor(exitCode) {
    super(`exit code ${exitCode}`);
    this.exitCode = exitCode;
  }
}

/**
 * Runs a program to its end, passing signals on so that it is never left behind.
 * @param {string} command
 * @param {string[]} args
 * @param {SpawnOptions} [options]
 * @returns {Promise<void>}
 */
export async function run(command, args, options = {}) {
  const child = spawn(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  /** @type {NodeJS.Signals | undefined} */
  let received;
  /** @type {(signal: NodeJS.Signals) => void} */
  const forward = (signal) => {
    received = signal;
    child.kill(signal);
  };
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  try {
    /** @type {number} */
    const exitCode = await new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', (code, signal) => {
        const cause = received ?? signal;
        resolve(cause ? 128 + constants.signals[cause] : (code ?? 1));
      });
    });
    if (exitCode !== 0) throw new ProgramFailed(exitCode);
  } finally {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  }
}

/**
 * Runs a command that a dependency provides.
 * @param {string} name
 * @param {string[]} args
 * @param {SpawnOptions} [options]
 * @returns {Promise<void>}
 */
export function runTool(name, args, options) {
  return run(process.execPath, [join(ROOT, 'node_modules', TOOL_PATHS[name] ?? join('.bin', name)), ...args], options);
}

/**
 * Runs a script's steps. A failed program ends the script with that program's exit code and no stack trace.
 * @param {() => Promise<void>} steps
 * @returns {Promise<void>}
 */
export async function runScript(steps) {
  try {
    await steps();
  } catch (error) {
    if (!(error instanceof ProgramFailed)) throw error;
    process.exitCode = error.exitCode;
  }
}
