import { type Alias, isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import { isObject, quote } from '#manifest';
import { tooLarge, Unreadable } from './data.js';
import { invalid, syntaxError } from './yaml-faults.js';

/** A caller that sets no bound on aliases must bound its own walk over the value. */
export interface ValueOptions {
  aliases?: number;
  /** How many times the file's length its aliases may add when written out. */
  expansion?: number;
  numbersAsWritten?: boolean;
}

/** How much any file may expand through merges and aliases, on top of a share that grows with its length. */
const ALLOWANCE = 10_000;

/** Turns nodes into plain values, in time that is linear in the file. */
export class Converter {
  private readonly anchors = new Map<string, { value: unknown; length: number }>();
  private aliases = 0;
  private repeated = 0;
  private merged = 0;

  constructor(
    private readonly text: string,
    private readonly options: ValueOptions,
  ) {}

  convert(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.alias(node);
    const before = this.repeated;
    const value = isScalar(node)
      ? this.scalar(node)
      : isMap(node)
        ? this.map(node)
        : node.items.map((item) => this.convert(item));
    if (node.anchor !== undefined)
      this.anchors.set(node.anchor, { value, length: node.range[1] - node.range[0] + this.repeated - before });
    return value;
  }

  private scalar({ value, source }: Scalar.Parsed): unknown {
    return this.options.numbersAsWritten && typeof value === 'number' ? source : value;
  }

  private alias({ source, range: [at] }: Alias.Parsed): unknown {
    const { aliases = Infinity, expansion = Infinity } = this.options;
    const anchor = this.anchors.get(source);
    if (!anchor) {
      const fix = 'If it is text, put it in quotes. For a circle in a spec, use $ref.';
      throw invalid(at, 'this alias has no anchor that ends above it', fix);
    }
    if (++this.aliases > aliases) throw tooLarge('This YAML', `${aliases} aliases`, at);
    if ((this.repeated += anchor.length) > ALLOWANCE + expansion * this.text.length)
      throw invalid(at, 'its aliases expand too far', 'Use fewer aliases.');
    return anchor.value;
  }

  private map({ items, range }: YAMLMap.Parsed): unknown {
    const own = new Map<string, unknown>();
    const merged = new Map<string, unknown>();
    for (const { key, value } of items) {
      const at = key?.range[0] ?? range[0];
      const converted = this.convert(key);
      if (typeof converted === 'object' && !isScalar(key)) throw syntaxError(this.text, at);
      const name = isScalar(key) ? key.source : String(converted);
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') this.merge(this.convert(value), merged, at);
      else if (own.has(name)) throw invalid(at, `the key ${quote(name)} appears twice`, 'Remove one of them.');
      else own.set(name, this.convert(value));
    }
    return Object.fromEntries(merged.size > 0 ? [...merged, ...own] : own);
  }

  private merge(value: unknown, into: Map<string, unknown>, at: number): void {
    for (const map of [value].flat()) {
      if (!isObject(map)) throw invalid(at, 'the key "<<" can only merge maps', 'Give it an alias of a map.');
      const entries = Object.entries(map);
      if ((this.merged += entries.length + 1) > ALLOWANCE + this.text.length) {
        const fix = 'Use fewer aliases. In a spec, use $ref.';
        throw new Unreadable(at, { code: 'too_large', message: 'This file merges too many keys.', fix });
      }
      for (const [key, each] of entries) if (!into.has(key)) into.set(key, each);
    }
  }
}
