// Reads a JSON Schema one level at a time. A publisher wrote it, so any keyword may hold anything, and references may
// loop.

type Json = Record<string, unknown>;

/** A property, an item of a tuple or a choice of a union. */
export interface Member {
  name: string;
  /** Set if `name` is our own words, and not a property's. */
  isLabel?: boolean;
  isRequired?: boolean;
  schema: unknown;
}

export interface Shape {
  /** In words, such as "list of string or null". */
  type: string;
  description?: string;
  isDeprecated: boolean;
  /** What it may be, each as JSON. */
  values: string[];
  /** Such as "default 20" or "at most 100". */
  rules: string[];
  members: Member[];
  /** The schemas that the members are from. If one appears again further in, the type is recursive. */
  sources: object[];
}

/** References can double at each step, so one shape may look at only so many schemas. */
const MAX_STEPS = 1000;
const MAX_DEPTH = 5;
const MAX_VALUE_LENGTH = 200;
const RULES = Object.entries({
  default: 'default #',
  format: 'format #',
  minimum: 'at least #',
  exclusiveMinimum: 'more than #',
  maximum: 'at most #',
  exclusiveMaximum: 'less than #',
  multipleOf: 'a multiple of #',
  minLength: 'length at least #',
  maxLength: 'length at most #',
  minItems: 'at least # in the list',
  maxItems: 'at most # in the list',
  pattern: 'matches #',
});

/** `root` is what a `$ref` points into. Nothing is fetched. */
export function shapeOf(schema: unknown, root: unknown): Shape {
  return read(schema, { root, steps: 0 }, 0);
}

interface Walk {
  root: unknown;
  steps: number;
}

function read(schema: unknown, walk: Walk, depth: number): Shape {
  const parts = depth > MAX_DEPTH || walk.steps > MAX_STEPS ? [] : partsOf(schema, walk);
  const get = (key: string): unknown => parts.find((part) => part[key] !== undefined)?.[key];
  const values = get('const') === undefined ? listOf(get('enum')) : [get('const')];
  const types = [get('type') ?? values.map(typeOf)].flat().filter((type) => typeof type === 'string');
  const sources = parts.filter((part) => part.properties ?? part.additionalProperties ?? part.anyOf ?? part.oneOf);
  const shape: Shape = {
    type: '',
    description: textOf(get('description')) ?? textOf(get('title')),
    isDeprecated: get('deprecated') === true,
    values: values.map(toJsonText),
    rules: RULES.flatMap(([key, words]) => ruleOf(key, words, get(key))),
    members: propertiesOf(parts),
    sources,
  };
  if (depth > 0) walk.steps += shape.members.length + values.length;
  if (types.length === 0 && shape.members.length > 0) types.push('object');

  const items = get('items');
  const tuple = listOf(get('prefixItems') ?? items);
  shape.members.push(...labelled('item', tuple.slice(0, MAX_STEPS)));
  if (types.length === 0 && (items || tuple.length > 0)) types.push('array');
  const item = isJson(items) && tuple.length === 0 ? read(items, walk, depth + 1) : undefined;
  if (item) mergeInto(shape, item);
  const list = item ? `list of ${item.type.includes(' or ') ? `(${item.type})` : item.type}` : 'list';
  const names = types.map((type) => (type === 'array' ? list : type));

  const chosen = addChoices(shape, listOf(get('anyOf') ?? get('oneOf')), walk, depth + 1);
  const all = new Set([...(names.length > 0 ? names : chosen), ...(get('nullable') === true ? ['null'] : [])]);
  const unread = textOf(parts.findLast((part) => part.$ref)?.$ref);
  const unknown = schema === false ? 'not allowed' : unread && !resolveRef(walk.root, unread) ? `see ${unread}` : 'any';
  return { ...shape, type: [...all].join(' or ') || unknown };
}

/** A nullable type and a list of constants read best as one type. Any other union lists its choices. */
function addChoices(shape: Shape, schemas: unknown[], walk: Walk, depth: number): string[] {
  const choices: Shape[] = [];
  for (const schema of schemas) {
    if (++walk.steps > MAX_STEPS) break;
    choices.push(read(schema, walk, depth));
  }
  const real = choices.filter(({ type }) => type !== 'null');
  const isFlat = real.length === 1 || real.every(({ values, description }) => values.length > 0 && !description);
  const saysMore = (choice: Shape): boolean =>
    Boolean(choice.description) || choice.members.length + choice.values.length + choice.rules.length > 0;
  const isCut = choices.length < schemas.length;
  if (isFlat && !isCut) {
    for (const choice of real) mergeInto(shape, choice);
    if (shape.values.length > 0 && real.length < choices.length) shape.values.push('null');
  } else if (isCut || real.some(saysMore)) {
    shape.members = shape.members.concat(labelled('choice', schemas));
  }
  return choices.map(({ type }) => type);
}

function mergeInto(shape: Shape, inner: Shape): void {
  shape.description ??= inner.description;
  shape.values = shape.values.concat(inner.values);
  shape.rules = [...new Set([...shape.rules, ...inner.rules])];
  shape.members = shape.members.concat(inner.members);
  shape.sources = shape.sources.concat(inner.sources);
}

/** The schema with all that its `$ref` and `allOf` add, nearest first. */
function partsOf(schema: unknown, walk: Walk): Json[] {
  const parts = new Set<Json>(isJson(schema) ? [schema] : []);
  for (const part of parts) {
    if (++walk.steps > MAX_STEPS) break;
    const more = [resolveRef(walk.root, part.$ref), ...listOf(part.allOf).slice(0, MAX_STEPS)];
    for (const each of more) if (isJson(each)) parts.add(each);
  }
  return [...parts].slice(0, MAX_STEPS);
}

function propertiesOf(parts: Json[]): Member[] {
  const required = new Set(parts.flatMap((part) => listOf(part.required)));
  const schemas = new Map<string, unknown>();
  for (const { properties } of parts) {
    for (const [name, schema] of Object.entries(isJson(properties) ? properties : {}))
      schemas.set(name, schemas.has(name) ? { allOf: [schemas.get(name), schema] } : schema);
  }
  for (const name of required) if (typeof name === 'string' && !schemas.has(name)) schemas.set(name, true);
  const members: Member[] = [...schemas].map(([name, schema]) => ({ name, schema, isRequired: required.has(name) }));
  const rest = parts.map((part) => part.additionalProperties).find(isJson);
  if (rest && Object.keys(rest).length > 0)
    members.push({ name: members.length > 0 ? 'any other name' : 'any name', isLabel: true, schema: rest });
  return members;
}

function labelled(word: string, schemas: unknown[]): Member[] {
  return schemas.map((schema, index) => ({ name: `${word} ${index + 1}`, isLabel: true, schema }));
}

function resolveRef(root: unknown, reference: unknown): unknown {
  if (typeof reference !== 'string' || !/^#(?:\/|$)/.test(reference)) return undefined;
  const keys = reference.split('/').slice(1);
  return keys.reduce((part: unknown, escaped) => {
    const key = percentDecoded(escaped).replaceAll('~1', '/').replaceAll('~0', '~');
    return typeof part === 'object' && part && Object.hasOwn(part, key) ? (part as Json)[key] : undefined;
  }, root);
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function ruleOf(key: string, words: string, value: unknown): string[] {
  // Generators bound every integer by the largest safe one, which tells a reader nothing.
  const isUnbounded = typeof value === 'number' && Math.abs(value) === Number.MAX_SAFE_INTEGER;
  if (value === undefined || (key !== 'default' && (isUnbounded || typeof value === 'boolean'))) return [];
  return [words.replace('#', () => (key !== 'default' && textOf(value)) || toJsonText(value))];
}

function toJsonText(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > MAX_VALUE_LENGTH ? `${json.slice(0, MAX_VALUE_LENGTH)}…` : json;
}

function typeOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function isJson(value: unknown): value is Json {
  return typeOf(value) === 'object';
}
