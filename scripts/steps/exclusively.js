import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from './processes.js';

export const CACHE = join(ROOT, '.cache');
const LOCK = join(CACHE, 'set-up.lock');
// The holder's pid may have gone to another program after a crash. No step takes this long.
const ABANDONED_AFTER_MS = 10 * 60_000;

/**
 * Runs a step while no other script in this checkout is running one.
 * @param {() => Promise<void>} step
 * @returns {Promise<void>}
 */
export async function exclusively(step) {
  mkdirSync(CACHE, { recursive: true });
  for (let attempt = 0; !tryLock(); attempt++) {
    if (attempt === 25) console.error(`Waiting for another build in this checkout (${LOCK})`);
    if (isAbandoned()) rmSync(LOCK, { force: true });
    else await sleep(200);
  }
  try {
    await step();
  } finally {
    rmSync(LOCK, { force: true });
  }
}

/** @returns {boolean} */
function tryLock() {
  try {
    writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'EEXIST') return false;
    throw error;
  }
}

/** @returns {boolean} */
function isAbandoned() {
  try {
    if (Date.now() - statSync(LOCK).mtimeMs > ABANDONED_AFTER_MS) return true;
    const pid = Number(readFileSync(LOCK, 'utf8'));
    // In a container, each run tends to get the same pid.
    if (pid === process.pid) return true;
    if (pid > 0) process.kill(pid, 0);
    return false;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'ESRCH';
  }
}
