import { isObject } from './values.js';

type Schema = Record<string, unknown>;

/** Keywords whose arrays are sets. */
const UNORDERED = new Set(['required', 'enum', 'type']);
/** Recursive `$ref`s can pair up in quadratically many ways, so the comparison stops after this much work. */
const MAX_STEPS = 1_000_000;

/** The steps taken so far. Comparisons that share a counter share `MAX_STEPS`. */
export interface StepCounter {
  steps: number;
}

/** Whether two schemas are equal but for the order of keys and of `required`, `enum` and `type`. */
export function sameInputSchema(a: Schema | undefined, b: Schema | undefined): boolean {
  return canonical(a) === canonical(b);
}

/**
 * The inputs that a call could leave out before and cannot now, as paths such as `filter.tags[].key`. What is
 * required inside a new optional input does not count, because existing calls do not send it.
 */
export function newlyRequiredInputs(before: Schema = {}, after: Schema = {}): string[] {
  return pairsOf(before, after, { steps: 0 }).flatMap(newlyRequired);
}

/** In words, each reason why a call that fitted `before` may not fit `after`. */
export function incompatibleInputs(before: Schema, after: Schema, counter: StepCounter = { steps: 0 }): string[] {
  return pairsOf(before, after, counter).flatMap((pair) => {
    const { path, old, now } = pair;
    const lostTypes = [...(old.types ?? [])].filter((type) => now.types && !admitsType(now.types, type));
    const lostValues = now.values && old.values && [...old.values].some((value) => !now.values?.has(value));
    const removed = now.isOpenEnded ? [] : [...old.properties.keys()].filter((name) => !now.properties.has(name));
    return [
      ...newlyRequired(pair).map((input) => `${input} is now required`),
      ...removed.map((name) => `${join(path, name)} is gone`),
      ...lostTypes.map((type) => `${path || 'it'} no longer takes ${type}`),
      ...(lostValues ? [`${path || 'it'} takes fewer values`] : []),
    ];
  });
}

interface Pair {
  path: string;
  old: Shape;
  now: Shape;
}

/** Every place that both schemas describe. */
function pairsOf(before: Schema, after: Schema, counter: StepCounter): Pair[] {
  const [shapeBefore, shapeAfter] = [shapeReader(before, counter), shapeReader(after, counter)];
  const compared = new Map<Shape, Set<Shape>>();
  const pairs: Pair[] = [];
  const visit = (path: string, old: Shape, now: Shape): void => {
    if (compared.get(old)?.has(now)) return;
    compared.set(old, (compared.get(old) ?? new Set<Shape>()).add(now));
    pairs.push({ path, old, now });
  };

  visit('', shapeBefore([before]), shapeAfter([after]));
  for (const [index, { path, old, now }] of pairs.entries()) {
    if (index > 0 && counter.steps > MAX_STEPS) return pairs.slice(0, index);
    counter.steps += now.required.size + now.properties.size + old.properties.size + (old.values?.size ?? 0);
    for (const [name, schemas] of now.properties) {
      const earlier = old.properties.get(name);
      if (earlier && counter.steps <= MAX_STEPS) visit(join(path, name), shapeBefore(earlier), shapeAfter(schemas));
    }
    if (now.items.length > 0 && counter.steps++ <= MAX_STEPS)
      visit(`${path}[]`, shapeBefore(old.items), shapeAfter(now.items));
  }
  return pairs;
}

function newlyRequired({ path, old, now }: Pair): string[] {
  return [...now.required].filter((name) => !old.required.has(name)).map((name) => join(path, name));
}

function admitsType(types: Set<string>, type: string): boolean {
  return types.has(type) || (type === 'integer' && types.has('number'));
}

function join(path: string, name: string): string {
  return path === '' ? name : `${path}.${name}`;
}

/** The merged constraints of all the schemas that apply to one value. */
interface Shape {
  required: Set<string>;
  properties: Map<string, unknown[]>;
  items: unknown[];
  /** Absent if any will do. Null is left out, since generators differ on how they write "optional". */
  types?: Set<string>;
  values?: Set<string>;
  /** Whether it takes members that it does not name. */
  isOpenEnded: boolean;
}

/** Gives the same object for the same schemas, which is how the comparison notices recursion. */
function shapeReader(root: Schema, counter: StepCounter): (schemas: unknown[]) => Shape {
  const ids = new Map<Schema, number>();
  const shapes = new Map<string, Shape>();
  return (schemas) => {
    const parts = new Set(schemas.filter(isObject));
    for (const part of parts) for (const inner of implicitSchemasOf(part, root)) parts.add(inner);
    counter.steps += parts.size;

    const informative = [...parts].filter(
      (part) => part.required ?? part.properties ?? part.items ?? part.type ?? part.enum,
    );
    for (const part of informative) if (!ids.has(part)) ids.set(part, ids.size);
    const key = informative.map((part) => ids.get(part)).join();
    if (!shapes.has(key)) shapes.set(key, mergeParts(informative, counter));
    return shapes.get(key)!;
  };
}

function mergeParts(parts: Schema[], counter: StepCounter): Shape {
  const shape: Shape = { required: new Set(), properties: new Map(), items: [], isOpenEnded: true };
  for (const { required, properties, items, type, enum: values, additionalProperties } of parts) {
    for (const name of arrayOf(required)) if (typeof name !== 'object') shape.required.add(String(name));
    for (const [name, schema] of Object.entries(isObject(properties) ? properties : {})) {
      if (!shape.properties.has(name)) shape.properties.set(name, []);
      shape.properties.get(name)!.push(schema);
    }
    if (items) shape.items.push(items);
    if (type)
      shape.types = new Set(
        [type].flat().filter((name): name is string => typeof name === 'string' && name !== 'null'),
      );
    if (Array.isArray(values)) shape.values = new Set(values.map((value) => canonical(value)));
    if (isObject(properties) && !additionalProperties) shape.isOpenEnded = false;
  }
  counter.steps += shape.required.size + shape.properties.size;
  return shape;
}

/** A local `$ref`, `allOf`, and a choice whose only other branch is null, which is how generators write "optional". */
function implicitSchemasOf(schema: Schema, root: Schema): Schema[] {
  const branches = arrayOf(schema.anyOf ?? schema.oneOf).filter((branch) => isObject(branch) && branch.type !== 'null');
  return [resolve(schema.$ref, root), ...arrayOf(schema.allOf), branches.length === 1 && branches[0]].filter(isObject);
}

function resolve(ref: unknown, root: Schema): unknown {
  if (typeof ref !== 'string' || !/^#(?:\/|$)/.test(ref)) return undefined;
  let target: unknown = root;
  for (const segment of ref.split('/').slice(1)) {
    const key = segment.replaceAll('~1', '/').replaceAll('~0', '~');
    target = Object.hasOwn(Object(target), key) ? (target as Schema)[key] : undefined;
  }
  return target;
}

function canonical(value: unknown, keyword = ''): string {
  if (Array.isArray(value)) {
    const items = value.map((item) => canonical(item));
    return `[${(UNORDERED.has(keyword) ? items.toSorted() : items).join()}]`;
  }
  if (!isObject(value)) return String(JSON.stringify(value));
  const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}:${canonical(field, key)}`);
  return `{${fields.toSorted().join()}}`;
}

function arrayOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
