import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// Through the import map, because this file lies one folder deeper in dist than in the source tree.
const require = createRequire(import.meta.url);

export function packageVersion(): string {
  return (require('#package.json') as { version: string }).version;
}

export function examplesFolder(): string {
  return join(dirname(require.resolve('#package.json')), 'examples');
}
