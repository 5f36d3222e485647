import type { z } from 'zod';
import { code, prose } from './markdown.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface Key {
  /** With dots between the levels. */
  path: string;
  schema: JsonSchema;
}

/** The schema and every shape that it allows, a list's items included. References are not followed. */
function shapesOf(schema: JsonSchema): JsonSchema[] {
  const inner = [schema.anyOf, schema.oneOf, schema.allOf, schema.items].flat();
  return [schema, ...inner.flatMap((each) => (typeof each === 'object' ? shapesOf(each) : []))];
}

/** Every key at any depth, once, in the schema's order. */
export function keysOf(schema: JsonSchema, prefix = ''): Key[] {
  const keys = shapesOf(schema)
    .flatMap((shape) => Object.entries(shape.properties ?? {}) as [string, JsonSchema][])
    .flatMap(([name, inner]) => [{ path: prefix + name, schema: inner }, ...keysOf(inner, `${prefix}${name}.`)]);
  return keys.filter((key, index) => keys.findIndex(({ path }) => path === key.path) === index);
}

/** Refuses a key without a description, so that a new one cannot reach the manual unexplained. */
export function descriptionOf({ path, schema }: Key): string {
  if (!schema.description) throw new Error(`The key ${path} needs a .describe()`);
  return prose(schema.description).replace(/\.$/, '');
}

/** The values of an enum, unless they are only those of a switch. */
export function choicesOf({ schema }: Key): string {
  const values = schema.enum ?? [];
  return values.length === 0 || values.includes('true') ? '' : ` (one of ${values.map(code).join(', ')})`;
}
