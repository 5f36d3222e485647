import { isObject } from '#manifest';
import { MAX_HOPS, parseReference, pathOf } from './references.js';
import { childOf, type Fields, keysOf } from './values.js';

/** The most items of a list that any caller reads, and so the most steps that one costs. */
const MAX_READ = 500;

/** Reads a bundled spec as if its references were written out. Any value may have any type. */
export class Spec {
  static readonly CIRCLE = Symbol('circle');

  readonly isSwagger: boolean;
  /** The steps taken so far, counted because references can make a small spec slow to read. */
  steps = 0;
  private readonly targets = new Map<string, unknown>();

  constructor(readonly root: unknown) {
    this.isSwagger = childOf(root, 'openapi') === undefined;
  }

  /** Undefined for a URL. */
  target(reference: string): unknown {
    if (!this.targets.has(reference)) {
      const { file, fragment = '' } = parseReference(reference) ?? {};
      this.targets.set(reference, file === '' ? pathOf(fragment)?.reduce(childOf, this.root) : undefined);
    }
    return this.targets.get(reference);
  }

  /** The end of a chain of references, or the first link that has a `key` of its own. */
  follow(start: unknown, key?: string): unknown {
    let value = start;
    this.steps++;
    for (let hops = 0; hops <= MAX_HOPS; hops++, this.steps++) {
      if (!isObject(value) || typeof value.$ref !== 'string') return value;
      if (key !== undefined && Object.hasOwn(value, key)) return value;
      value = this.target(value.$ref);
    }
    return Spec.CIRCLE;
  }

  /** A key beside a `$ref` wins over the one behind it. The value itself is not followed. */
  get(value: unknown, ...keys: string[]): unknown {
    return keys.reduce((parent, key) => childOf(this.follow(parent, key), key), value);
  }

  text(value: unknown, ...keys: string[]): string | undefined {
    const found = this.follow(this.get(value, ...keys));
    return typeof found === 'string' || typeof found === 'number' ? String(found) : undefined;
  }

  list(value: unknown, ...keys: string[]): unknown[] {
    const found = this.follow(this.get(value, ...keys));
    if (!Array.isArray(found)) return [];
    this.steps += Math.min(found.length, MAX_READ);
    return found;
  }

  /** The first texts of a list. */
  texts(value: unknown, key: string, limit: number): string[] {
    const items = this.list(value, key).slice(0, limit);
    return items.flatMap((item) => this.text(item) ?? []);
  }

  /** The first fields of a map. */
  entries(value: unknown, limit: number): [string, unknown][] {
    const found = this.follow(value);
    if (!isObject(found)) return [];
    const keys = keysOf(found as Fields).slice(0, limit);
    this.steps += keys.length;
    return keys.map((key) => [key, found[key]]);
  }
}
