import { type Capability, isObject } from '#manifest';

/** A schema may nest without end, and one team's megabytes must not slow everyone's search. */
const MAX_SCHEMA_NODES = 500;
const MAX_FIELD_LENGTH = 20_000;

interface Field {
  name: string;
  weight: number;
  textsOf(capability: Capability): (string | undefined)[];
}

/** What is searched, and how much a word counts in each place. A posting has room for eight fields. */
export const FIELDS: readonly Field[] = [
  { name: 'name', weight: 3, textsOf: ({ name }) => [name] },
  { name: 'description', weight: 1, textsOf: ({ description }) => [description] },
  { name: 'examples', weight: 1, textsOf: ({ examples = [] }) => examples },
  { name: 'tags', weight: 2, textsOf: ({ tags = [] }) => tags },
  { name: 'parameters', weight: 0.5, textsOf: parametersOf },
  {
    name: 'place',
    weight: 1,
    textsOf: ({ kind, org_id, server, uri, entry, page }) => [
      kind === 'domain' ? undefined : org_id,
      kind === 'server' || server === org_id ? undefined : server,
      uri,
      entry,
      page,
    ],
  },
  { name: 'text', weight: 0.5, textsOf: ({ text }) => [text] },
];

/** One field's texts, as far as they are searched. */
export function textsIn(field: Field, capability: Capability): string[] {
  let room = MAX_FIELD_LENGTH;
  const texts: string[] = [];
  for (const text of field.textsOf(capability)) {
    if (!text || room <= 0) continue;
    texts.push(text.slice(0, room));
    room -= text.length;
  }
  return texts;
}

/** The names, descriptions and choices of parameters, nested ones too. */
function parametersOf(capability: Capability): (string | undefined)[] {
  const texts = (capability.arguments ?? []).flatMap(({ name, description }) => [name, description]);
  const schemas: unknown[] = [capability.input_schema];
  for (let next = 0; next < Math.min(schemas.length, MAX_SCHEMA_NODES); next++) {
    const schema = schemas[next];
    if (!isObject(schema)) continue;
    if (typeof schema.description === 'string') texts.push(schema.description);
    for (const choice of listIn(schema.enum)) if (typeof choice === 'string') texts.push(choice);
    for (const name of Object.keys(isObject(schema.properties) ? schema.properties : {})) texts.push(name);
    if (schema.items) schemas.push(schema.items);
    for (const key of ['properties', '$defs', 'definitions', 'anyOf', 'oneOf', 'allOf']) {
      for (const inner of listIn(schema[key])) schemas.push(inner);
    }
  }
  return texts;
}

function listIn(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value) : [];
}
