import { compact, isObject, unlessEmpty } from '#manifest';
import type {
  BodyDetail,
  Example,
  FieldEncoding,
  JsonSchema,
  ParameterDetail,
  Payload,
  ResponseDetail,
} from './detail.js';
import { type Body, formKind, type Media, mediaOf, type Parameter, swaggerSchema } from './inputs.js';
import { toJsonSchema } from './json-schema.js';
import type { Spec } from './spec.js';
import { Budget, truncate, truncateLine, type Fields } from './values.js';

type Style = Pick<ParameterDetail, 'style' | 'explode'>;

const MAX_EXAMPLES = 10;
const MAX_EXAMPLE = 16_000;
const MAX_LISTED = 50;
const DELIMITED = new Map(Object.entries({ ssv: 'spaceDelimited', tsv: 'tabDelimited', pipes: 'pipeDelimited' }));

/** Describes the parts of one operation, within one budget. */
export class PartDescriber {
  constructor(
    private readonly spec: Spec,
    private readonly budget: Budget,
  ) {}

  /** The body's properties are arguments too, unless one has a parameter's name. */
  arguments(
    parameters: Parameter[],
    body?: Body,
  ): { input_schema: JsonSchema; names: string[]; bodyArgument?: string } {
    const properties = new Map<string, unknown>();
    const required: string[] = [];
    const add = (
      preferred: string,
      place: string,
      schema: unknown,
      isRequired: boolean,
      description?: string,
    ): string => {
      let name = preferred;
      while (properties.has(name)) name = `${place}.${name}`;
      const own = Object.fromEntries(isObject(schema) ? this.ownEntries(schema) : []);
      properties.set(name, description === undefined ? (schema ?? {}) : { ...own, description });
      if (isRequired) required.push(name);
      return name;
    };
    const names = parameters.map(({ name, in: place, required: isRequired, node }) =>
      add(name, place, this.schemaOf(node), isRequired, truncate(this.spec.text(node, 'description'), 1000)),
    );
    let bodyArgument: string | undefined;
    if (body && body.properties.size > 0 && !names.some((name) => body.properties.has(name))) {
      const needed = new Set(body.required ? body.requiredProperties : []);
      for (const [name, schema] of body.properties) add(name, 'body', schema, needed.has(name));
    } else if (body) {
      const isText = !/json|form|\*\/\*/i.test(body.type);
      const schema = isText ? { type: 'string', contentMediaType: body.type } : body.schema;
      bodyArgument = add('body', 'request', schema, body.required, truncate(body.description, 1000));
    }
    const isOpen = body !== undefined && bodyArgument === undefined;
    const schema = this.schema({
      type: 'object',
      required: unlessEmpty(required),
      properties: Object.fromEntries(properties),
    });
    return { input_schema: isOpen ? schema : { ...schema, additionalProperties: false }, names, bodyArgument };
  }

  parameter({ name, in: place, required, node }: Parameter, argument: string): ParameterDetail {
    const { spec } = this;
    return compact({
      name,
      in: place,
      argument,
      required,
      description: this.prose(spec.text(node, 'description')),
      deprecated: spec.get(node, 'deprecated') === true || undefined,
      ...this.styleOf(node, place === 'query' || place === 'cookie' ? 'form' : 'simple'),
      schema: this.schema(this.schemaOf(node)),
      example: this.examples(node)?.[0]?.value,
    });
  }

  body(body: Body, argument: string | undefined): BodyDetail {
    const encoding =
      formKind(body.type) && Object.fromEntries([...body.properties].map((field) => this.encodingOf(body, ...field)));
    const description = this.prose(body.description);
    return compact({ ...this.payload(body, body.node), required: body.required, description, argument, encoding });
  }

  responses(operation: unknown): ResponseDetail[] {
    const { spec } = this;
    const all = spec
      .entries(spec.get(operation, 'responses'), 100)
      .filter(([status]) => /^(?:\w{3}|default)$/.test(status));
    return all.map(([status, node]) => {
      const media = mediaOf(spec, node, operation, 'produces');
      const headers = spec.entries(spec.get(node, 'headers'), MAX_LISTED).map(([name]) => name);
      return compact({
        status,
        description: this.prose(spec.text(node, 'description')),
        ...(media && this.payload(media, spec.isSwagger ? node : media.node)),
        headers: this.budget.takeValue(headers) ? unlessEmpty(headers) : undefined,
      });
    });
  }

  private payload({ type, others, schema }: Media, owner: unknown): Payload {
    return compact({
      media_type: type,
      other_media_types: unlessEmpty(others),
      examples: this.examples(owner),
      schema: schema === undefined ? undefined : this.schema(schema),
    });
  }

  private examples(owner: unknown): Example[] | undefined {
    const { spec } = this;
    const named = spec.entries(spec.get(owner, 'examples'), MAX_EXAMPLES).map(([name, node]): Example => {
      const summary = spec.isSwagger ? undefined : truncateLine(spec.text(node, 'summary'), 300);
      return { name: truncateLine(name, 200), summary, value: spec.isSwagger ? node : spec.get(node, 'value') };
    });
    const all = [{ value: spec.get(owner, 'example') ?? spec.get(owner, 'x-example') }, ...named].map((example) => {
      const target = spec.follow(example.value);
      return compact({
        ...example,
        value: target === undefined || typeof target === 'symbol' ? example.value : target,
      });
    });
    return unlessEmpty(all.filter((each) => 'value' in each && new Budget(MAX_EXAMPLE, this.budget).takeValue(each)));
  }

  private encodingOf({ node }: Body, name: string, schema: unknown): [string, FieldEncoding] {
    const { spec } = this;
    const own = spec.isSwagger ? schema : spec.get(node, 'encoding', name);
    const isFile = [schema, spec.get(schema, 'items')].some(
      (each) =>
        spec.get(each, 'type') === 'file' ||
        spec.get(each, 'format') === 'binary' ||
        spec.get(each, 'contentMediaType'),
    );
    const content_type = /^[\w.+-]+\/[\w.+-]+/.exec(truncate(spec.text(own, 'contentType'), 200) ?? '')?.[0];
    return [name, compact({ ...this.styleOf(own, 'form'), content_type, file: isFile || undefined })];
  }

  private styleOf(node: unknown, usual: string): Style {
    const { spec } = this;
    if (spec.isSwagger) {
      const format = spec.text(node, 'collectionFormat') ?? 'csv';
      return { style: DELIMITED.get(format) ?? usual, explode: format === 'multi' };
    }
    if (mediaOf(spec, node, undefined, 'consumes')?.type.includes('json')) return { style: 'json', explode: false };
    const style = truncateLine(spec.text(node, 'style'), 40) ?? usual;
    const explode = spec.get(node, 'explode');
    return { style, explode: typeof explode === 'boolean' ? explode : style === 'form' };
  }

  private schemaOf(parameter: unknown): unknown {
    const { spec } = this;
    if (spec.isSwagger && parameter !== undefined) return swaggerSchema(spec, parameter);
    return (
      spec.get(parameter, 'schema') ?? mediaOf(spec, parameter, undefined, 'consumes')?.schema ?? { type: 'string' }
    );
  }

  /** A schema's keywords, or only its `$ref` if it has one, so that the target is not copied. */
  private ownEntries(schema: Fields): [string, unknown][] {
    return typeof schema.$ref === 'string' ? [['$ref', schema.$ref]] : this.spec.entries(schema, 100);
  }

  private schema(source: unknown): JsonSchema {
    return toJsonSchema(this.spec, source, this.budget);
  }

  private prose(text: string | undefined): string | undefined {
    const short = truncate(text, 4000);
    return short && this.budget.take(short.length) ? short : undefined;
  }
}
