import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { configured } from '../../config.js';
import type { Build } from '../build.js';
import { schemaKeys } from './schema-keys.js';

const PRINT_SCHEMA = fileURLToPath(new URL('print-config-schema.js', import.meta.url));
const VARIABLE = /(?:FRONTDESK|DATABASE|REDIS|OTEL|HF|XDG|KUBERNETES)_[A-Z_]+|PORT|KUBECONFIG/.source;
/** As a property, a key or a whole string. A help text or an error message that mentions a variable does not read it. */
const USE = new RegExp(`(?<=\\.)(?:${VARIABLE})\\b|(?<=^ +)(?:${VARIABLE})(?=:)|(?<=')(?:${VARIABLE})(?=')`, 'gm');

/** The environment variables that the service and the CLI read. Both ignore an unknown one, so only their code tells. */
export function variablesOf(build: Build): string[] {
  const files = ['dist/apps', 'dist/libs'].flatMap((folder) =>
    readdirSync(join(build, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(build, folder, file)),
  );
  return files.filter((file) => file.endsWith('.js')).flatMap((file) => readFileSync(file, 'utf8').match(USE) ?? []);
}

export async function configKeysOf(build: Build): Promise<string[]> {
  const options = { cwd: build, env: configured({ no_such_key: true }) };
  const { stdout } = await promisify(execFile)(process.execPath, [PRINT_SCHEMA], options);
  return schemaKeys(JSON.parse(stdout));
}
