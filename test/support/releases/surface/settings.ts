import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { configured } from '../../config.js';
import type { Build } from '../build.js';
import { findInCode } from './code.js';
import { schemaKeys } from './schema-keys.js';

const PRINT_SCHEMA = fileURLToPath(new URL('print-config-schema.js', import.meta.url));
const VARIABLE = /(?:FRONTDESK|DATABASE|REDIS|OTEL|HF|XDG|KUBERNETES)_[A-Z_]+|PORT|KUBECONFIG/.source;
/** As a property, a key or a whole string. A help text or an error message that mentions a variable does not read it. */
const USE = new RegExp(`(?<=\\.)(?:${VARIABLE})\\b|(?<=^ +)(?:${VARIABLE})(?=:)|(?<=')(?:${VARIABLE})(?=')`, 'gm');

/** The environment variables that the service and the CLI read. Both ignore an unknown one, so only their code tells. */
export function variablesOf(build: Build): string[] {
  return findInCode(build, USE);
}

export async function configKeysOf(build: Build): Promise<string[]> {
  // Each peer is checked by itself, so the file's schema does not have a peer's keys.
  const env = configured({ in_file: true, peers: [{ in_peer: true }] });
  const { stdout } = await promisify(execFile)(process.execPath, [PRINT_SCHEMA], { cwd: build, env });
  const { in_file, in_peer } = JSON.parse(stdout);
  return [...schemaKeys(in_file), ...schemaKeys(in_peer, 'peers[]')];
}
