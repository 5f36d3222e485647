import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// Resolved through the import map, because this file lies one folder deeper in dist than in the source tree.
const manifestPath = createRequire(import.meta.url).resolve('#package.json');

/** The absolute path of a file that ships with the package, such as a migration or an example. */
export function packagePath(...parts: string[]): string {
  return join(dirname(manifestPath), ...parts);
}

export const VERSION: string = (JSON.parse(readFileSync(manifestPath, 'utf8')) as { version: string }).version;
