import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './processes.js';

/** @returns {string[]} the files that together are the Prisma schema, relative to the repository */
export function schemaFiles() {
  const names = readdirSync(join(ROOT, 'prisma')).filter((name) => name.endsWith('.prisma'));
  return names.toSorted().map((name) => `prisma/${name}`);
}

/** @returns {string} */
export function schemaText() {
  return schemaFiles()
    .map((file) => readFileSync(join(ROOT, file), 'utf8'))
    .join('\n');
}
