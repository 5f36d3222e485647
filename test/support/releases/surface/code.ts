import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Build } from '../build.js';

/** Every match in a build's compiled code. It is for names that no interface lists. */
export function findInCode(build: Build, pattern: RegExp): string[] {
  const files = ['dist/apps', 'dist/libs'].flatMap((folder) =>
    readdirSync(join(build, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(build, folder, file)),
  );
  return files
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => readFileSync(file, 'utf8').match(pattern) ?? []);
}
