import { readFileSync } from 'node:fs';
import type { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'yaml';
import { shared } from './sample-views.js';

/** One of the official schemas, in JSON or YAML. */
export const officialSchema = (path: string) => parse(readFileSync(shared(`schemas/${path}`), 'utf8'));

/** Gives a document's faults against a schema, so that a failing test shows them. */
export function faultFinder(ajv: Ajv, schema: object) {
  if (!ajv.formats.uri) addFormats(ajv);
  const validate = ajv.compile(schema);
  return (document: unknown) =>
    validate(document) ? [] : validate.errors!.map(({ instancePath, message }) => `${instancePath} ${message}`);
}
