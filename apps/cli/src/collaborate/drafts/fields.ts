import { parse } from 'yaml';
import { decodeText } from '#manifest';
import { UsageError } from '../../shared/failure.js';
import { displayName, readInput } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';

const MAX_BYTES = 1024 * 1024;

/** The fields from a file, overridden by those on the command line. */
export async function readFields(io: Io, pairs: string[], file: string | undefined): Promise<Record<string, unknown>> {
  return { ...(file !== undefined && (await fromFile(io, file))), ...Object.fromEntries(pairs.map(fromPair)) };
}

async function fromFile(io: Io, file: string): Promise<object> {
  const name = displayName(file);
  const bytes = await readInput(io, file, MAX_BYTES);
  if (bytes.length > MAX_BYTES) throw new UsageError(`${name} is over the limit of 1 MiB.`);
  const value = fromYaml(decodeText(bytes), name);
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new UsageError(`${name} must hold a map of keys, such as "description: …".`);
  return value;
}

function fromPair(pair: string): [string, unknown] {
  const [, key, isYaml, text = ''] = /^(\w+)(:)?=(.*)$/s.exec(pair) ?? [];
  if (key === undefined) throw new UsageError(`Write "${pair}" as key=text, key:=YAML or key=.`);
  return [key, isYaml ? fromYaml(text, `The value of ${key}`) : text || null];
}

function fromYaml(text: string, what: string): unknown {
  try {
    // The round trip through JSON refuses a YAML alias that refers to itself.
    return JSON.parse(JSON.stringify(parse(text, { logLevel: 'error', merge: true })));
  } catch (error) {
    throw new UsageError(`${what} is not valid YAML: ${(error as Error).message.split('\n')[0]}`);
  }
}
