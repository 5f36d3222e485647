import {
  Composer,
  type CST,
  type ErrorCode,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type YAMLMap,
} from 'yaml';
import { LIMITS } from '#manifest';
import { tooLarge, Unreadable, withoutBareCr } from './data.js';
import { invalid, syntaxError } from './yaml-faults.js';
import { Converter, type ValueOptions } from './yaml-values.js';

/** Higher than the limit on tokens, since spaces and line ends are lexemes too. */
const MAX_LEXEMES = 3 * LIMITS.yamlTokens;

interface Found {
  /** The offset of the deepest key of the path that is written there. */
  at: number;
  valueAt: number;
  /** A number's own spelling. */
  number?: string;
}

/** Throws `Unreadable`. The values of aliases are shared, not copied. */
export function parseYaml(
  source: string,
  options: ValueOptions & { nesting: number },
): { value: unknown; find: (path: string[]) => Found } {
  const text = withoutBareCr(source);
  const root = compose(text, options.nesting);
  return { value: new Converter(text, options).convert(root), find: (path) => find(root, path) };
}

function compose(text: string, nesting: number): ParsedNode | null {
  // The library takes quadratic time over duplicate keys, aliases and merges, and keeps an Error for each complaint.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, merge: false, resolveKnownTags: false });
  let first: Unreadable | undefined;
  const onError = (
    place: number | number[] | { offset: number },
    code: ErrorCode,
    _?: string,
    warning?: boolean,
  ): void => {
    if (warning) return;
    const at = typeof place === 'number' ? place : Array.isArray(place) ? place[0]! : place.offset;
    throw (first ??= syntaxError(text, at, code));
  };
  Object.assign(composer, { onError });

  let root: ParsedNode | null = null;
  for (const { contents, errors, range } of composer.compose(tokensOf(text, nesting))) {
    if (errors[0]) onError(errors[0].pos, errors[0].code);
    if (!contents || (isScalar(contents) && contents.value === null)) continue;
    if (root) throw invalid(range[0], 'it holds several documents', 'Give each a file of its own.');
    root = contents;
  }
  return root;
}

function* tokensOf(text: string, nesting: number): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type !== 'error') yield token;
      else {
        // A fault in what came before is usually the real cause.
        yield* parser.end();
        throw syntaxError(text, token.offset);
      }
    }
    // Besides collections, the stack holds the document and the current scalar.
    if (parser.stack.length > nesting + 2)
      throw tooLarge('This YAML', `${nesting} levels`, parser.offset - lexeme.length);
    if (++count > MAX_LEXEMES) {
      const message = 'This file has too many values for YAML.';
      throw new Unreadable(parser.offset, { code: 'too_large', message, fix: 'Publish it as JSON.' });
    }
  }
  yield* parser.end();
}

function find(root: ParsedNode | null, path: string[]): Found {
  let node: ParsedNode | null | undefined = root;
  let at = root?.range[0] ?? 0;
  let valueAt = at;
  for (const key of path) {
    const pair: YAMLMap.Parsed['items'][number] | undefined = isMap(node)
      ? node.items.find((each) => isScalar(each.key) && each.key.source === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    at = (pair?.key ?? node)?.range[0] ?? at;
    valueAt = node?.range[0] ?? valueAt;
  }
  return { at, valueAt, number: isScalar(node) && typeof node.value === 'number' ? node.source : undefined };
}
