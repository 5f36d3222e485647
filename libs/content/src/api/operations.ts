import { compact, isObject, LIMITS, type Operation, quote, unlessEmpty } from '#manifest';
import { type Bundle, TOO_LARGE } from './bundle.js';
import { inputsOf, MAX_INPUTS, MAX_NAME } from './inputs.js';
import { idsOf, type Named } from './operation-ids.js';
import type { Place, SpecFiles } from './spec-files.js';
import type { Spec } from './spec.js';
import { truncate, truncateLine } from './values.js';

interface Found extends Named {
  item: unknown;
  node: unknown;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const PATH = /^\/[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]{0,2000}$/u;

/** Checks a spec's operations and outlines them. */
export class OperationReader {
  private readonly checked = new Set<unknown>();

  constructor(
    private readonly spec: Spec,
    private readonly bundle: Bundle,
    private readonly files: SpecFiles,
  ) {}

  read(): Operation[] {
    const { spec, bundle, files } = this;
    const paths = spec.follow(spec.get(spec.root, 'paths'));
    this.expectMap(paths, bundle.placeOf(spec.root, 'paths'), '"paths"');
    const found: Found[] = [];
    for (const [path, item] of spec.entries(paths, Infinity)) {
      if (found.push(...this.within(paths, path, item)) <= LIMITS.parts) continue;
      const message = `A spec may have at most ${LIMITS.parts} operations.`;
      files.error(bundle.placeOf(paths, path), { code: 'too_large', message, fix: 'Split the API.' });
      return [];
    }
    const ids = idsOf(found);
    const operations: Operation[] = [];
    for (const [index, each] of found.entries()) {
      const { steps } = spec;
      const operation = this.outline(ids[index]!, each);
      if (!files.budget.take(spec.steps - steps) || !files.budget.takeValue(operation)) {
        files.error(bundle.placeOf(each.node), TOO_LARGE);
        break;
      }
      operations.push(operation);
    }
    this.warnOfDuplicateIds(found, ids);
    return operations;
  }

  private within(paths: unknown, path: string, item: unknown): Found[] {
    const { spec, bundle } = this;
    if (path.startsWith('x-')) return [];
    if (!PATH.test(path)) {
      const message = 'A path must start with "/" and be one line of at most 2,000 characters.';
      this.invalid(bundle.placeOf(paths, path), message, 'Correct it, or indent it if it belongs to the path above.');
      return [];
    }
    this.expectMap(spec.follow(item), bundle.placeOf(paths, path), 'A path');
    this.checkParameters(item);
    return METHODS.flatMap((method) => {
      const node = spec.get(item, method);
      if (node === undefined) return [];
      this.expectMap(
        node === null ? false : spec.follow(node),
        bundle.placeOf(spec.follow(item, method), method),
        'An operation',
      );
      this.checkParameters(node);
      for (const key of ['requestBody', 'responses']) {
        this.expectMap(spec.follow(spec.get(node, key)), bundle.placeOf(spec.follow(node, key), key), `"${key}"`);
      }
      const operationId = truncate(spec.text(node, 'operationId'), 1000);
      return [{ method: method.toUpperCase(), path, operationId, item, node }];
    });
  }

  private outline(id: string, { method, path, item, node }: Found): Operation {
    const { spec } = this;
    const { parameters, body } = inputsOf(spec, path, item, node);
    const hasProperties = Boolean(body?.properties.size);
    const inBody = !body ? [] : hasProperties ? [...body.properties.keys()] : ['body'];
    const requiredInBody = !body?.required ? [] : hasProperties ? body.requiredProperties : ['body'];
    const text = (key: string): string | undefined => spec.text(node, key) ?? spec.text(item, key);
    return compact({
      id,
      method,
      path,
      summary: truncateLine(text('summary'), 300),
      description: truncate(text('description'), 1000),
      tags: names(spec.texts(node, 'tags', 20)),
      deprecated: spec.get(node, 'deprecated') === true || undefined,
      inputs: names([...parameters.map(({ name }) => name), ...inBody]),
      required: names([...parameters.filter(({ required }) => required).map(({ name }) => name), ...requiredInBody]),
    });
  }

  private checkParameters(owner: unknown): void {
    const { spec, bundle } = this;
    const list = spec.follow(spec.get(owner, 'parameters'));
    if (list == null || this.checked.has(list)) return;
    this.checked.add(list);
    const place = bundle.placeOf(spec.follow(owner, 'parameters'), 'parameters');
    if (!Array.isArray(list) || list.length > MAX_INPUTS) {
      return this.invalid(place, `"parameters" must be a list of at most ${MAX_INPUTS}.`, 'Start each with "- ".');
    }
    const places = ['path', 'query', 'header', ...(spec.isSwagger ? ['body', 'formData'] : ['cookie'])];
    for (const [index, node] of list.entries()) {
      // A parameter behind a remote `$ref` cannot be checked, and has been warned about.
      if (spec.follow(node) === undefined) continue;
      const name = spec.text(node, 'name');
      if (name && name.length <= MAX_NAME && places.includes(spec.text(node, 'in') ?? '')) continue;
      const message = `A parameter needs a "name" of at most ${MAX_NAME} characters, and an "in".`;
      this.invalid(bundle.placeOf(list, String(index)), message, `"in" is one of ${places.join(', ')}.`);
    }
  }

  private warnOfDuplicateIds(found: Found[], ids: string[]): void {
    const seen = new Set<string>();
    for (const [index, { operationId, node }] of found.entries()) {
      if (operationId === undefined) continue;
      if (seen.has(operationId)) {
        const message = `The operationId ${quote(operationId)} is taken, so this operation is ${quote(ids[index]!)}.`;
        const problem = { code: 'duplicate_operation_id', message, fix: 'Give it one of its own.' };
        this.files.warn(this.bundle.placeOf(node, 'operationId'), problem);
      }
      seen.add(operationId);
    }
  }

  private expectMap(value: unknown, place: Place, what: string): void {
    if (value != null && !isObject(value)) this.invalid(place, `${what} must be a map.`, 'Check the indentation.');
  }

  private invalid(place: Place, message: string, fix: string): void {
    this.files.error(place, { code: 'invalid_spec', message, fix });
  }
}

function names(list: string[]): string[] | undefined {
  return unlessEmpty([...new Set(list.flatMap((name) => truncateLine(name, MAX_NAME) ?? []))]);
}
