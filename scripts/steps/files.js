import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './processes.js';

/** The file in an output folder that holds the fingerprint of what the folder was made from. */
export const STAMP = '.fingerprint';

/**
 * @param {string} folder
 * @returns {string[]} the files at any depth, relative to the folder
 */
export function listFiles(folder) {
  if (!existsSync(folder)) return [];
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return entries.filter((entry) => statSync(join(folder, entry), { throwIfNoEntry: false })?.isFile()).toSorted();
}

/**
 * @param {string[]} paths relative to the repository
 * @returns {string}
 */
export function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(`\0${path}\0`).update(readIfPresent(join(ROOT, path)) ?? '');
  return hash.digest('hex');
}

/**
 * @param {string} folder
 * @param {string} expected
 * @returns {boolean}
 */
export function isStamped(folder, expected) {
  return readIfPresent(join(folder, STAMP)) === expected;
}

/**
 * Makes `target` equal to `source`, one whole file at a time, so that a program running from it never finds a gap.
 * @param {string} source
 * @param {string} target
 * @returns {void}
 */
export function moveInto(source, target) {
  const wanted = new Set(readdirSync(source, { recursive: true, encoding: 'utf8' }));
  for (const file of listFiles(source)) {
    mkdirSync(dirname(join(target, file)), { recursive: true });
    renameSync(join(source, file), join(target, file));
  }
  for (const entry of readdirSync(target, { recursive: true, encoding: 'utf8' })) {
    if (!wanted.has(entry)) rmSync(join(target, entry), { recursive: true, force: true });
  }
}

/**
 * @param {string} path
 * @returns {string | undefined}
 */
export function readIfPresent(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}
