import { CST, Lexer, Parser } from 'yaml';
import { LIMITS } from '../limits.js';
import { tooDeep, tooManyEntries, tooManyTokens } from '../refusals.js';
import type { Report } from '../report.js';
import { WRAPPERS } from './recognize.js';
import { isKnownSection } from './section-names.js';

// Besides collections, the parser's stack holds the document and the current scalar.
const MAX_PARSER_STACK = LIMITS.nesting + 2;

/** Feeds the parser by hand, so that a file past a limit is refused there and not after all of it is parsed. */
export function* tokensWithinLimits(
  text: string,
  report: Report,
  onUnexpected: (at: number) => void,
): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === 'error') {
        // What came before is composed first, since a fault in it is usually the real cause.
        yield* parser.end();
        return onUnexpected(token.offset);
      }
      yield token;
    }
    if (isSignificant(lexeme) && ++count > LIMITS.yamlTokens) throw tooManyTokens(parser.offset);
    if (hasOverfullSection(parser.stack)) throw tooManyEntries(parser.offset);
    if (parser.stack.length > MAX_PARSER_STACK) {
      // Each unquoted ": " opens a level too, and then that is the fault to report.
      if (!parser.stack.some(({ type }) => type === 'flow-collection')) yield* parser.end();
      if (report.failed) return;
      throw tooDeep(parser.offset);
    }
  }
  yield* parser.end();
}

function isSignificant(lexeme: string): boolean {
  return lexeme !== CST.SCALAR && !' \t\n#'.includes(lexeme.charAt(0));
}

/** Spots one kind that alone is past the limit. The exact count over all kinds comes after parsing. */
function hasOverfullSection([, root, outer, inner]: CST.Token[]): boolean {
  if (isOverfull(outer)) return openKey(root) === 'catalog' || isKnownSection(openKey(root));
  return isOverfull(inner) && WRAPPERS.includes(openKey(root)) && isKnownSection(openKey(outer));
}

function isOverfull(token: CST.Token | undefined): boolean {
  // The parser may have opened an item for a trailing comma or comment.
  return CST.isCollection(token) && token.items.length > LIMITS.entries + 1;
}

function openKey(token: CST.Token | undefined): string {
  const key = CST.isCollection(token) ? token.items.at(-1)?.key : undefined;
  return CST.isScalar(key) ? key.source.slice(0, LIMITS.nameLength).replace(/["']/g, '') : '';
}
