import {
  isDeeperThan,
  isObject,
  LIMITS,
  type OfferedPrompt,
  type OfferedResource,
  type OfferedTool,
  toLabel,
  type ToolAnnotations,
} from '#manifest';
import type { Json } from '../mcp/json.js';

const MAX_URI_LENGTH = 2048;
const HINTS = ['readOnlyHint', 'destructiveHint', 'idempotentHint', 'openWorldHint'] as const;

/** Says why one listed item is left out. */
export class InvalidItem extends Error {}

export function toTool(item: Json): OfferedTool {
  const annotations = hintsIn(item.annotations);
  const tool = {
    ...described(item),
    input_schema: schemaIn(item, 'inputSchema'),
    ...(item.outputSchema != null && { output_schema: schemaIn(item, 'outputSchema') }),
    ...(annotations && { annotations }),
  };
  if ((tool.input_schema.type ?? 'object') !== 'object') throw new InvalidItem('inputSchema must describe an object');
  return tool;
}

export function toResource(item: Json, uriKey = 'uri'): OfferedResource {
  return {
    ...described(item),
    uri: identifierIn(item, uriKey, MAX_URI_LENGTH),
    ...(typeof item.mimeType === 'string' && { mime_type: item.mimeType }),
  };
}

export function toTemplate(item: Json): OfferedResource {
  return { ...toResource(item, 'uriTemplate'), template: true };
}

export function toPrompt(item: Json): OfferedPrompt {
  const given = item.arguments ?? [];
  if (!Array.isArray(given) || !given.every(isObject)) throw new InvalidItem('arguments must be a list of objects');
  const list = given.map((each) => ({ ...described(each), ...(each.required === true && { required: true }) }));
  return { ...described(item), ...(list.length > 0 && { arguments: list }) };
}

/** What to call an invalid item, in a form that can be stored and printed. */
export function labelOf(item: unknown): string {
  const name = isObject(item) ? [item.name, item.uri, item.uriTemplate].find((each) => each) : undefined;
  return typeof name === 'string' ? toLabel(name, LIMITS.nameLength) : '(unnamed)';
}

function described(item: Json): { name: string; description?: string } {
  const name = identifierIn(item, 'name', LIMITS.nameLength);
  if (item.description == null) return { name };
  if (typeof item.description !== 'string') throw new InvalidItem('description must be text');
  return { name, description: item.description };
}

function identifierIn(item: Json, key: string, maxLength: number): string {
  const value = item[key];
  if (typeof value !== 'string' || value === '') throw new InvalidItem(`${key} must be text`);
  if (value.length > maxLength) throw new InvalidItem(`${key} is longer than ${maxLength} characters`);
  if (/[\p{Cc}\p{Cs}]/u.test(value)) throw new InvalidItem(`${key} has a control character or broken Unicode`);
  return value;
}

function schemaIn(item: Json, key: string): Json {
  const schema = item[key];
  if (!isObject(schema)) throw new InvalidItem(`${key} must be a JSON Schema object`);
  if (isDeeperThan(LIMITS.nesting, schema)) throw new InvalidItem(`${key} is nested over ${LIMITS.nesting} levels`);
  return schema;
}

function hintsIn(annotations: unknown): ToolAnnotations | undefined {
  if (!isObject(annotations)) return undefined;
  const stated = HINTS.filter((hint) => typeof annotations[hint] === 'boolean');
  return stated.length > 0 ? Object.fromEntries(stated.map((hint) => [hint, annotations[hint]])) : undefined;
}
