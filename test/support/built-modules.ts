import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vitest/config';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const DIST = join(ROOT, 'dist');

/**
 * Gives tests the product's modules from `dist`, for Node to load. Through Vite, each suite would compile them again,
 * and each use of an import would cost a call.
 */
export const builtModules: Plugin = {
  name: 'built-modules',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return undefined;
    const path = relative(ROOT, join(dirname(importer), source));
    return /^(?:apps|libs)\//.test(path) && existsSync(join(DIST, path)) ? join(DIST, path) : undefined;
  },
  config: () => ({ test: { server: { deps: { external: [new RegExp(`^${DIST.replaceAll(/\W/g, '\\$&')}/`)] } } } }),
};
