import { isObject } from '#manifest';
import type { JsonSchema, OperationDetail } from './detail.js';
import { childOf, type Fields } from './values.js';

const MAX_STEPS = 300;
const MAX_DEPTH = 8;
const MAX_CHARACTERS = 16_000;
const BY_FORMAT = new Map<unknown, string>([
  ['date', '2025-01-31'],
  ['date-time', '2025-01-31T09:00:00Z'],
  ['email', 'user@example.com'],
  ['uri', 'https://example.com'],
  ['uuid', '00000000-0000-4000-8000-000000000000'],
]);

/** Arguments for a snippet: the required parameters and a body, from the spec's examples where it has any. */
export function sampleArguments({
  parameters,
  request_body: body,
}: Pick<OperationDetail, 'parameters' | 'request_body'>): Fields {
  const given = parameters
    .filter(({ required }) => required)
    .map(({ argument, example, schema }) => [argument, example ?? sampleOf(schema) ?? 'string']);
  const value = body && (body.examples?.[0]?.value ?? sampleOf(body.schema ?? {}));
  if (body?.argument === undefined) return { ...(isObject(value) && value), ...Object.fromEntries(given) };
  const isText = childOf(body.schema, 'type') === 'string' || /json|form|\*\/\*/i.test(body.media_type);
  return Object.fromEntries([...given, [body.argument, isText || typeof value === 'string' ? value : 'string']]);
}

function sampleOf(root: JsonSchema): unknown {
  let steps = 0;
  let room = MAX_CHARACTERS;
  const open = new Set<unknown>();
  const visit = (schema: unknown, depth: number): unknown => {
    if (!isObject(schema) || open.has(schema) || depth > MAX_DEPTH || ++steps > MAX_STEPS || room < 0) return undefined;
    const known = [childOf(schema.examples, '0'), schema.const, schema.default, childOf(schema.enum, '0')].find(
      (each) => each != null,
    );
    if (known !== undefined) {
      room -= JSON.stringify(known).length;
      return known;
    }
    open.add(schema);
    const target =
      typeof schema.$ref === 'string' ? childOf(root.$defs, schema.$ref.slice('#/$defs/'.length)) : undefined;
    const parts = [target, childOf(schema.oneOf ?? schema.anyOf, '0'), schema.allOf].flat();
    const values = [...parts.map((part) => visit(part, depth)), own(schema, depth + 1)].filter(
      (each) => each !== undefined,
    );
    open.delete(schema);
    return values.length > 1 && values.every(isObject) ? Object.fromEntries(values.flatMap(Object.entries)) : values[0];
  };
  const own = (schema: Fields, depth: number): unknown => {
    const type = [schema.type].flat().find((each) => each !== 'null');
    if (type === 'array') return [visit(schema.items, depth)].filter((item) => item !== undefined);
    if (type === 'integer' || type === 'number') return typeof schema.minimum === 'number' ? schema.minimum : 1;
    if (type === 'boolean') return true;
    if (type === 'string') return BY_FORMAT.get(schema.format) ?? 'string';
    if (!isObject(schema.properties)) return type === 'object' ? {} : undefined;
    const required = new Set(Array.isArray(schema.required) ? schema.required : []);
    const wanted = Object.entries(schema.properties).filter(
      ([name, property]) => childOf(property, 'readOnly') !== true && (required.size === 0 || required.has(name)),
    );
    return Object.fromEntries(
      wanted.map(([name, each]) => [name, visit(each, depth)]).filter(([, each]) => each !== undefined),
    );
  };
  return visit(root, 0);
}
