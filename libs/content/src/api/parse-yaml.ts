import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type YAMLMap,
} from 'yaml';
import { LIMITS, quote } from '#manifest';
import { type Source, Unreadable } from './parsed.js';
import { isFields, MAX_NESTING, type Path } from './values.js';

/** Spaces and line ends count here too. */
const MAX_LEXEMES = 3 * LIMITS.yamlTokens;

export function parseYaml(text: string): Source {
  const root = compose(text);
  return { value: new Converter(text.length).convert(root), find: (path) => find(root, path) };
}

function compose(text: string): ParsedNode | null {
  // The library takes quadratic time over duplicate keys, aliases and merges, and keeps an Error for each complaint.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, merge: false, resolveKnownTags: false });
  let first: Unreadable | undefined;
  const onError = (place: number | number[] | { offset: number }, code: string, _: string, warning?: boolean): void => {
    if (warning) return;
    first ??= syntaxError(typeof place === 'number' ? place : Array.isArray(place) ? place[0]! : place.offset, code);
    throw first;
  };
  Object.assign(composer, { onError });

  let root: ParsedNode | null = null;
  for (const { contents, errors, range } of composer.compose(tokensOf(text))) {
    if (errors[0]) throw syntaxError(errors[0].pos[0], errors[0].code);
    if (!contents || (isScalar(contents) && contents.value === null)) continue;
    if (root) throw invalid(range[0], 'This file holds several YAML documents.', 'Give each a file of its own.');
    root = contents;
  }
  return root;
}

function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type !== 'error') yield token;
      else {
        // A fault in what came before is usually the real cause.
        yield* parser.end();
        throw syntaxError(token.offset, 'unexpected token');
      }
    }
    if (parser.stack.length > MAX_NESTING) throw tooLarge(parser.offset, 'is nested too deeply', 'Use $ref.');
    if (++count > MAX_LEXEMES) throw tooLarge(parser.offset, 'has too many values for YAML', 'Publish it as JSON.');
  }
  yield* parser.end();
}

class Converter {
  private readonly anchors = new Map<string, unknown>();
  private mergesLeft: number;

  constructor(length: number) {
    this.mergesLeft = 10_000 + length;
  }

  convert(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) {
      if (this.anchors.has(node.source)) return this.anchors.get(node.source);
      throw invalid(node.range[0], 'This alias has no anchor that ends above it.', 'For a circle, use $ref.');
    }
    const value = isScalar(node)
      ? node.value
      : isMap(node)
        ? this.map(node)
        : node.items.map((item) => this.convert(item));
    if (node.anchor !== undefined) this.anchors.set(node.anchor, value);
    return value;
  }

  private map({ items, range }: YAMLMap.Parsed): unknown {
    const own = new Map<string, unknown>();
    const merged = new Map<string, unknown>();
    for (const { key, value } of items) {
      const at = key?.range[0] ?? range[0];
      const converted = this.convert(key);
      if (typeof converted === 'object' && !isScalar(key))
        throw invalid(at, 'A key must be text.', 'Put it in quotes.');
      const name = isScalar(key) ? key.source : String(converted);
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') this.merge(this.convert(value), merged, at);
      else if (own.has(name)) throw invalid(at, `The key ${quote(name)} appears twice.`, 'Remove one of them.');
      else own.set(name, this.convert(value));
    }
    return Object.fromEntries(merged.size > 0 ? [...merged, ...own] : own);
  }

  private merge(value: unknown, into: Map<string, unknown>, at: number): void {
    for (const map of [value].flat()) {
      if (!isFields(map)) throw invalid(at, 'The merge key "<<" can only merge maps.', 'Give it an alias of a map.');
      const entries = Object.entries(map);
      if ((this.mergesLeft -= entries.length + 1) < 0) throw tooLarge(at, 'merges too many keys', 'Use $ref.');
      for (const [key, each] of entries) if (!into.has(key)) into.set(key, each);
    }
  }
}

function find(root: ParsedNode | null, path: Path): ReturnType<Source['find']> {
  let node: ParsedNode | null | undefined = root;
  let at = root?.range[0] ?? 0;
  for (const key of path) {
    const pair: YAMLMap.Parsed['items'][number] | undefined = isMap(node)
      ? node.items.find((each) => isScalar(each.key) && each.key.source === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    at = (pair?.key ?? node)?.range[0] ?? at;
  }
  return { at, number: isScalar(node) && typeof node.value === 'number' ? node.source : undefined };
}

/** The parser's own message may quote the file. */
function syntaxError(at: number, code: string): Unreadable {
  const message = `This is not valid YAML (${code.toLowerCase().replaceAll('_', ' ')}).`;
  return invalid(at, message, 'Check the indentation, and put text with punctuation in quotes.');
}

function invalid(at: number, message: string, fix: string): Unreadable {
  return new Unreadable(at, 'invalid_yaml', message, fix);
}

function tooLarge(at: number, what: string, fix: string): Unreadable {
  return new Unreadable(at, 'too_large', `This file ${what}.`, fix);
}
