import { isObject } from '#manifest';
import type { ParameterDetail } from './detail.js';
import type { Spec } from './spec.js';
import type { Fields } from './values.js';

export const MAX_INPUTS = 500;
export const MAX_NAME = 256;
const MAX_MEDIA_TYPES = 20;
const MAX_SCHEMAS = 50;
const PLACES = ['path', 'query', 'header', 'cookie'] as const;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]{1,256}$/;
/** Headers that the HTTP client sets, and that a spec's parameters may not override. */
const OWN_HEADERS =
  /^(?:host|connection|upgrade|expect|te|trailer|accept(?:-encoding)?|content-(?:type|length)|transfer-encoding)$/i;

export interface Parameter extends Pick<ParameterDetail, 'name' | 'in' | 'required'> {
  node: unknown;
}

export interface Media {
  type: string;
  others: string[];
  /** OpenAPI 3's media type object. */
  node?: unknown;
  schema?: unknown;
}

export interface Body extends Media {
  required: boolean;
  description?: string;
  /** Its top-level properties, without the read-only ones. Empty unless it is an object of one known shape. */
  properties: Map<string, unknown>;
  requiredProperties: string[];
}

export function isSettableHeader(name: string): boolean {
  return HEADER_NAME.test(name) && !OWN_HEADERS.test(name);
}

export function isJsonType(type: string): boolean {
  return /^[^;]*[/+]json\s*(?:;|$)/i.test(type);
}

export function formKind(type: string): 'multipart' | 'urlencoded' | undefined {
  if (/^multipart\/form-data\b/i.test(type)) return 'multipart';
  return /^application\/x-www-form-urlencoded\b/i.test(type) ? 'urlencoded' : undefined;
}

/** What an operation takes, in one shape for Swagger and OpenAPI. */
export function inputsOf(
  spec: Spec,
  path: string,
  item: unknown,
  operation: unknown,
): { parameters: Parameter[]; body?: Body } {
  const declared = new Map<string, { name: string; place: string; node: unknown }>();
  for (const node of [item, operation].flatMap((owner) => spec.list(owner, 'parameters').slice(0, MAX_INPUTS))) {
    const [name = '', place = ''] = [spec.text(node, 'name'), spec.text(node, 'in')];
    if (name === '' || name.length > MAX_NAME || place.length > MAX_NAME) continue;
    declared.set(`${place} ${place === 'header' ? name.toLowerCase() : name}`, { name, place, node });
  }
  const within = (place: string): { name: string; node: unknown }[] =>
    [...declared.values()].filter((each) => each.place === place);

  const parameters = PLACES.flatMap((place): Parameter[] => {
    // The path itself says which it has, since specs often forget one.
    if (place === 'path') {
      const names = new Set(Array.from(path.split('#')[0]!.matchAll(/\{([^{}/]+)\}/g), (match) => match[1]!));
      return [...names].map((name) => ({ name, in: place, required: true, node: declared.get(`path ${name}`)?.node }));
    }
    return within(place)
      .filter(({ name }) => place !== 'header' || (isSettableHeader(name) && !/^authorization$/i.test(name)))
      .map(({ name, node }) => ({ name, in: place, required: spec.get(node, 'required') === true, node }));
  });

  const whole = spec.isSwagger ? within('body').at(-1)?.node : spec.get(operation, 'requestBody');
  const fields = spec.isSwagger && whole === undefined ? within('formData') : [];
  const media = fields.length > 0 ? swaggerForm(spec, operation, fields) : mediaOf(spec, whole, operation, 'consumes');
  if (!media) return { parameters };
  const required = [whole, ...fields.map(({ node }) => node)].some((node) => spec.get(node, 'required') === true);
  const description = spec.text(whole, 'description');
  return { parameters, body: { ...media, required, description, ...propertiesOf(spec, media) } };
}

/** The preferred media type of a request body or a response: JSON, then forms, then the rest. */
export function mediaOf(
  spec: Spec,
  owner: unknown,
  operation: unknown,
  key: 'consumes' | 'produces',
): Media | undefined {
  if (spec.isSwagger) {
    const schema = spec.get(owner, 'schema');
    const [type = 'application/json', ...others] = ranked(swaggerTypes(spec, operation, key));
    return schema === undefined && spec.get(owner, 'examples') === undefined ? undefined : { type, others, schema };
  }
  const content = new Map(spec.entries(spec.get(owner, 'content'), MAX_MEDIA_TYPES));
  const [type, ...others] = ranked([...content.keys()]);
  const node = content.get(type ?? '');
  return type === undefined ? undefined : { type, others, node, schema: spec.get(node, 'schema') };
}

/** Swagger writes a simple schema's keywords on the parameter itself. */
export function swaggerSchema(spec: Spec, node: unknown): Fields {
  const entries = spec.entries(node, 50).filter(([key]) => !/^(?:name|in|required|allowEmptyValue)$/.test(key));
  return Object.fromEntries(entries);
}

function swaggerTypes(spec: Spec, operation: unknown, key: string): string[] {
  return spec.texts(spec.get(operation, key) === undefined ? spec.root : operation, key, MAX_MEDIA_TYPES);
}

function swaggerForm(spec: Spec, operation: unknown, fields: { name: string; node: unknown }[]): Media {
  const hasFile = fields.some(({ node }) => spec.get(node, 'type') === 'file');
  const isMultipart =
    hasFile ||
    ranked(swaggerTypes(spec, operation, 'consumes'))
      .map(formKind)
      .find(Boolean) === 'multipart';
  const properties = Object.fromEntries(fields.map(({ name, node }) => [name, swaggerSchema(spec, node)]));
  const required = fields.filter(({ node }) => spec.get(node, 'required') === true).map(({ name }) => name);
  const type = isMultipart ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
  return { type, others: [], schema: { type: 'object', properties, required } };
}

function ranked(types: string[]): string[] {
  const rank = (type: string): number =>
    isJsonType(type) ? 0 : ['urlencoded', 'multipart', undefined].indexOf(formKind(type)) + 1;
  return types.filter((type) => /^[!-~][ -~]{0,199}$/.test(type)).toSorted((a, b) => rank(a) - rank(b));
}

function propertiesOf(spec: Spec, { type, schema }: Media): Pick<Body, 'properties' | 'requiredProperties'> {
  const properties = new Map<string, unknown>();
  const required = new Set<string>();
  const parts = new Set(isJsonType(type) || formKind(type) || type === '*/*' ? [schema] : []);
  for (const part of parts) {
    if (!isObject(part)) continue;
    if (part.oneOf || part.anyOf || parts.size > MAX_SCHEMAS) return { properties: new Map(), requiredProperties: [] };
    if (typeof part.$ref === 'string') parts.add(spec.target(part.$ref));
    for (const each of spec.list(part.allOf).slice(0, MAX_SCHEMAS)) parts.add(each);
    for (const name of spec.list(part.required).slice(0, MAX_INPUTS)) if (typeof name === 'string') required.add(name);
    for (const [name, property] of spec.entries(part.properties, MAX_INPUTS - properties.size)) {
      if (name.length > MAX_NAME || spec.get(property, 'readOnly') === true) continue;
      properties.set(name, properties.has(name) ? { allOf: [properties.get(name), property] } : property);
    }
  }
  return { properties, requiredProperties: [...required].filter((name) => properties.has(name)) };
}
