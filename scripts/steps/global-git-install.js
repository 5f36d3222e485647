import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './processes.js';

/**
 * Works around a fault in `npm install --global git+…`. To build its temporary clone, npm runs a second npm there.
 * That one inherits --global, and so replaces the install's target folder with a link to the clone, which is deleted
 * a moment later. This puts a real folder back.
 *
 * It would also discard the dependencies that the first npm is unpacking there meanwhile. That is why package.json
 * bundles one small dependency: npm unpacks a package with a bundle before any other.
 * @returns {void}
 */
export function restoreGlobalTarget() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!preparingClone || !prefix || !name) return;
  const target = join(prefix, 'lib', 'node_modules', name);
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== realpathSync(ROOT)) return;
  unlinkSync(target);
  mkdirSync(target);
}
