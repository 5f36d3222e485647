import { decodeText } from '#manifest';
import { isObject } from '#manifest/values';
import { UsageError } from '../../shared/failure.js';
import { readInput, STANDARD_STREAM } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import { typesOf } from './schema-types.js';

type Values = Record<string, unknown>;

export interface Pair {
  name: string;
  text: string;
  isJson: boolean;
}

const MAX_BYTES = 8 * 2 ** 20;

/** `--args`: a JSON object, `@FILE`, or `-` for stdin. */
export async function readArguments(io: Io, source = '{}'): Promise<Values> {
  const file = source === STANDARD_STREAM ? source : /^@(.+)/s.exec(source)?.[1];
  const bytes = file === undefined ? Buffer.from(source) : await readInput(io, file, MAX_BYTES);
  if (bytes.length > MAX_BYTES) throw new UsageError('The arguments are larger than 8 MiB.');
  const value = parseJson(decodeText(bytes), '--args');
  if (!isObject(value)) throw new UsageError('--args must be one JSON object, @FILE, or - for stdin.');
  return value;
}

export function parsePairs(words: string[]): Pair[] {
  const names = new Set<string>();
  return words.map((word, index) => {
    const [, name, colon, text = ''] = /^([^=]+?)(:)?=(.*)$/s.exec(word) ?? [];
    if (name === undefined) throw new UsageError(`Write argument ${index + 1} as NAME=VALUE or NAME:=JSON.`);
    if (names.has(name)) throw new UsageError(`${name} is given twice. For a list, write ${name}:='["a","b"]'.`);
    names.add(name);
    return { name, text, isJson: colon !== undefined };
  });
}

/** A value is text unless the tool's schema rules that out, so that an id such as 007 stays as it was typed. */
export function typedValues(pairs: Pair[], schema: Values | undefined): Values {
  const properties = isObject(schema?.properties) ? schema.properties : {};
  return Object.fromEntries(
    pairs.map(({ name, text, isJson }) => {
      const types = typesOf(properties[name], schema);
      if (!isJson && types.includes('string')) return [name, text];
      const value = parseJson(text, name);
      if (value === undefined)
        throw new UsageError(`${name} must be JSON${isJson ? '' : ` of the type ${types.join(' or ')}`}.`);
      return [name, value];
    }),
  );
}

/** Undefined if it is not JSON. */
function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => {
      if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
      throw new UsageError(`${what} has a number too large to be sent exactly.`);
    });
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return undefined;
  }
}
