import { isAlias, isMap, isScalar } from 'yaml';
import type { Alias, ParsedNode, YAMLMap } from 'yaml';
import { LIMITS } from '../limits.js';
import { aliasBomb, tooDeep } from '../refusals.js';
import { quote, Refusal } from '../report.js';
import type { Report } from '../report.js';
import { itemsOf } from './node.js';
import type { Field, MapNode, Node, ScalarNode } from './node.js';

/** About what the punctuation around a value takes, so that empty values are not free to repeat. */
const BYTES_PER_VALUE = 4;

/** Resolves aliases and merge keys, within the limits on nesting and expansion. */
export function buildTree(root: ParsedNode, report: Report): Node {
  return new TreeBuilder(report).build(root, 0, 0);
}

class TreeBuilder {
  /** An anchor has no node while its own value is being built. */
  readonly #anchors = new Map<string, { node?: Node }>();
  #aliasBytes = 0;

  constructor(private readonly report: Report) {}

  /** `depth` counts the collections around the value. */
  build(source: ParsedNode | null, depth: number, parentAt: number): Node {
    if (source === null) return { type: 'scalar', at: parentAt, text: '', value: null };
    if (isAlias(source)) return this.#follow(source, depth);
    if (source.anchor === undefined) return this.#convert(source, depth);

    const anchor: { node?: Node } = {};
    this.#anchors.set(source.anchor, anchor);
    anchor.node = this.#convert(source, depth);
    return anchor.node;
  }

  #convert(source: Exclude<ParsedNode, Alias.Parsed>, depth: number): Node {
    const at = source.range[0];
    if (isScalar(source))
      return { type: 'scalar', at, text: source.source, value: source.value as ScalarNode['value'] };
    if (depth >= LIMITS.nesting) throw tooDeep(at);
    if (isMap(source)) return this.#map(source, depth);
    return { type: 'list', at, items: source.items.map((item) => this.build(item, depth + 1, at)) };
  }

  #map(source: YAMLMap.Parsed, depth: number): MapNode {
    const fields = new Map<string, Field>();
    const own = new Set<string>();
    for (const pair of source.items) {
      const key = this.build(pair.key, depth + 1, source.range[0]);
      const node = this.build(pair.value, depth + 1, key.at);
      if (key.type !== 'scalar') {
        const fix = 'Put it in quotes. If it is a template such as {{ name }}, fill it in first.';
        this.report.error(key.at, { code: 'invalid_key', message: 'A key must be text, not a list or a map.', fix });
      } else if (key.text === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        this.#merge(node, fields, key.at);
      } else if (own.has(key.text)) {
        const message = `The key ${quote(key.text)} appears twice in this map.`;
        this.report.error(key.at, { code: 'duplicate_key', message, fix: 'Remove or rename one of them.' });
      } else {
        own.add(key.text);
        fields.set(key.text, { at: key.at, node });
      }
    }
    return { type: 'map', at: source.range[0], fields };
  }

  #merge(node: Node, into: Map<string, Field>, at: number): void {
    for (const map of itemsOf(node)) {
      if (map.type === 'map') {
        for (const [key, field] of map.fields) if (!into.has(key)) into.set(key, field);
      } else {
        const fix = 'Give it an alias of a map, such as "<<: *defaults".';
        this.report.error(at, { code: 'invalid_yaml', message: 'The merge key "<<" can only merge maps.', fix });
      }
    }
  }

  #follow(alias: Alias.Parsed, depth: number): Node {
    const at = alias.range[0];
    const anchor = this.#anchors.get(alias.source);
    if (!anchor) {
      const fix = 'Define the anchor above it, or put the value in quotes if the "*" is part of the text.';
      throw new Refusal(at, { code: 'invalid_yaml', message: 'This alias has no anchor.', fix });
    }
    if (!anchor.node) throw tooDeep(at);
    this.#charge(anchor.node, depth, at);
    anchor.node.aliased = true;
    return { ...anchor.node, at, aliased: false };
  }

  /** Counts an alias's expansion against the limit. The walk stops at the limit, so it is bounded too. */
  #charge(node: Node, depth: number, at: number): void {
    this.#aliasBytes += BYTES_PER_VALUE + (node.type === 'scalar' ? node.text.length : 0);
    if (this.#aliasBytes > LIMITS.aliasBytes) throw aliasBomb(at);
    if (node.type === 'scalar') return;
    if (depth >= LIMITS.nesting) throw tooDeep(at);
    if (node.type === 'list') {
      for (const item of node.items) this.#charge(item, depth + 1, at);
      return;
    }
    for (const [key, field] of node.fields) {
      this.#aliasBytes += key.length;
      this.#charge(field.node, depth + 1, at);
    }
  }
}
