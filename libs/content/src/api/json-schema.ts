import { isObject } from '#manifest';
import type { JsonSchema } from './detail.js';
import { UniqueNames } from './references.js';
import type { Spec } from './spec.js';
import { Budget, type Fields, keysOf } from './values.js';

const MAX_CHARACTERS = 48_000;
/** Limits on the nesting of schemas. What lies deeper moves to `$defs` if it has a name, and is cut if not. */
const [INLINE_DEPTH, MAX_DEPTH] = [8, 20];
const MAX_KEYWORDS = 100;
const ONE =
  /^(?:items|additionalItems|(?:additional|unevaluated)Properties|unevaluatedItems|not|if|then|else|contains|propertyNames|contentSchema)$/;
const LIST = /^(?:allOf|anyOf|oneOf|prefixItems)$/;
const MAP = /^(?:properties|patternProperties|dependentSchemas)$/;
const ANNOTATION = /^(?:title|description|default|examples|deprecated|readOnly|writeOnly)$/;
const PLAIN =
  /^(?:type|format|enum|const|required|dependentRequired|pattern|multipleOf|uniqueItems|content(?:MediaType|Encoding)|(?:min|max)(?:imum|Length|Items|Properties|Contains)|exclusiveM(?:in|ax)imum)$/;

interface Target {
  reference: string;
  depth: number;
  /** The schemas that refer to it. */
  uses: Fields[];
  schema?: Fields;
}

/** A part of a spec as JSON Schema 2020-12 that stands alone. What is used once is written in place. */
export function toJsonSchema(spec: Spec, schema: unknown, whole: Budget): JsonSchema {
  return new Converter(spec, new Budget(MAX_CHARACTERS, whole)).run(schema);
}

class Converter {
  private readonly targets = new Map<unknown, Target>();

  constructor(
    private readonly spec: Spec,
    private readonly budget: Budget,
  ) {}

  run(source: unknown): JsonSchema {
    const root = this.convert(source, 0);
    // Breadth first, so that it is the remotest parts that a full budget cuts.
    for (const [value, target] of this.targets) {
      target.schema = this.convert(value, target.depth > INLINE_DEPTH ? 0 : target.depth);
    }
    const names = new UniqueNames();
    const definitions: [string, Fields][] = [];
    // Backwards, so that a schema is complete before it is copied into the one that uses it.
    for (const { reference, depth, uses, schema } of [...this.targets.values()].toReversed()) {
      const use = uses[0]!;
      if (uses.length === 1 && depth <= INLINE_DEPTH && Object.keys(use).every((key) => ANNOTATION.test(key))) {
        Object.assign(use, { ...schema, ...use });
      } else {
        const name = names.for(reference.slice(reference.lastIndexOf('/') + 1));
        definitions.push([name, schema!]);
        for (const each of uses) each.$ref = `#/$defs/${name}`;
      }
    }
    return definitions.length > 0 ? { ...root, $defs: Object.fromEntries(definitions.toReversed()) } : root;
  }

  private convert(source: unknown, depth: number): Fields {
    if (!isObject(source)) return source === false ? { not: {} } : {};
    if (!this.budget.take(depth > MAX_DEPTH ? Infinity : 20)) return {};
    const schema: Fields = {};
    for (const key of keysOf(source).slice(0, MAX_KEYWORDS)) {
      const value = this.keyword(key, source[key], depth + 1);
      if (value !== undefined) schema[key] = value;
    }
    if (source.example !== undefined && !schema.examples && this.budget.takeValue(source.example)) {
      schema.examples = [source.example];
    }
    modernize(schema, source);
    if (typeof source.$ref === 'string') this.refer(schema, source.$ref, depth);
    return schema;
  }

  private keyword(key: string, value: unknown, depth: number): unknown {
    const { spec, budget } = this;
    const inner = (part: unknown): unknown => (typeof part === 'boolean' ? part : this.convert(part, depth));
    if (ONE.test(key)) return inner(value);
    if (LIST.test(key)) {
      const parts = this.fitting(spec.list(value), () => 4, inner);
      return parts.length > 0 ? parts : undefined;
    }
    if (MAP.test(key)) {
      const map = spec.follow(value);
      if (!isObject(map)) return undefined;
      const entry = (name: string): [string, unknown] => [name, inner(map[name])];
      return Object.fromEntries(this.fitting(keysOf(map), (name) => name.length + 4, entry));
    }
    if (!PLAIN.test(key) && !ANNOTATION.test(key)) return undefined;
    if (/^(?:required|examples|enum)$/.test(key) && !Array.isArray(value)) return undefined;
    const plain = key === 'description' || key === 'title' ? spec.text(value) : value;
    return budget.takeValue([key, plain]) ? plain : undefined;
  }

  /** Room is taken for the whole list first, so that a large first item does not crowd out the names of the rest. */
  private fitting<T, U>(items: T[], sizeOf: (item: T) => number, convert: (item: T) => U): U[] {
    const end = items.findIndex((item) => !this.budget.take(sizeOf(item)));
    return (end === -1 ? items : items.slice(0, end)).map(convert);
  }

  private refer(schema: Fields, reference: string, depth: number): void {
    const value = this.spec.target(reference);
    if (value === undefined) return void (schema.description ??= 'Defined at a URL that is not fetched.');
    const target = this.targets.get(value) ?? { reference, depth, uses: [] };
    this.targets.set(value, target);
    target.uses.push(schema);
  }
}

/** Swagger and OpenAPI 3.0 spell these in ways of their own. */
function modernize(schema: Fields, source: Fields): void {
  if (schema.type === 'file') Object.assign(schema, { type: 'string', format: 'binary' });
  if ((source.nullable === true || source['x-nullable'] === true) && typeof schema.type === 'string') {
    schema.type = [...new Set([schema.type, 'null'])];
  }
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (schema[flag] === true && bound in schema) {
      schema[flag] = schema[bound];
      delete schema[bound];
    } else if (typeof schema[flag] === 'boolean') delete schema[flag];
  }
}
