import { type Document, isMap, isNode, isScalar, isSeq, Lexer, parseDocument, Parser, visit } from 'yaml';
import { LIMITS, type Problem, quote } from '#manifest';
import { type Data, type Path, tooLarge, Unreadable, withoutBareCr } from './data.js';

/** The library takes quadratic time over aliases. */
const MAX_ALIASES = 100;
/** A plain value that holds ": ", starts with a reserved character, or goes on after a bracket or quote. */
const NEEDS_QUOTES =
  /^[ -]{0,80}([\w-]{1,40}): +(?:[^\s"'[{].*:(?:\s|$)|[@`%*&]|[[{"'].*[\]}"'] *[^\s#]|\{\{|[|>] +[^\s#])/;

/** With `numbersAsWritten`, numbers become text, so that `1.10` keeps its zero. */
export function readYaml(source: string, numbersAsWritten = true): Data | Unreadable {
  const text = withoutBareCr(source);
  const excess = findExcess(text);
  if (excess) return excess;

  const options = { schema: 'core', merge: true, resolveKnownTags: false, uniqueKeys: false } as const;
  const document = parseDocument(text, { ...options, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) return syntaxError(text, error.pos[0], error.code === 'TAB_AS_INDENT');
  const fault = checkNodes(document, text, numbersAsWritten);
  if (fault) return fault;
  try {
    return { value: document.toJS({ maxAliasCount: 2 * MAX_ALIASES }), at: (path) => offsetOf(document, path) };
  } catch {
    const fix = 'Use fewer aliases, and give "<<" only maps.';
    return new Unreadable(0, invalid('its aliases expand too far, or merge what is no map', fix));
  }
}

/** Comes before the parse, which recurses. */
function findExcess(text: string): Unreadable | undefined {
  const parser = new Parser();
  let aliases = 0;
  let previous = '';
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // A scalar's text is announced by a control character, and may start with "*" too.
    if (lexeme.startsWith('*') && previous !== '\x1F' && ++aliases > MAX_ALIASES)
      return tooLarge('This YAML', `${MAX_ALIASES} aliases`, parser.offset - lexeme.length);
    if (parser.stack.length > LIMITS.nesting + 2)
      return tooLarge('This YAML', `${LIMITS.nesting} levels`, parser.offset - lexeme.length);
    previous = lexeme;
  }
  return undefined;
}

function checkNodes(document: Document, text: string, numbersAsWritten: boolean): Unreadable | undefined {
  let fault: Unreadable | undefined;
  const anchors = new Map<string | undefined, unknown>();
  visit(document, {
    Alias(_, alias, around) {
      const target = anchors.get(alias.source);
      if (!target || around.some((node) => node === target)) fault ??= syntaxError(text, alias.range![0]);
    },
    Value(_, node) {
      anchors.set(node.anchor, node);
      if (isScalar(node) && numbersAsWritten && typeof node.value === 'number') node.value = node.source;
      const keys = new Set<string>();
      for (const { key } of isMap(node) ? node.items : []) {
        if (!isScalar(key)) {
          fault ??= syntaxError(text, node.range![0]);
        } else if (keys.size === keys.add(key.source ?? '').size) {
          const cause = `the key ${quote(key.source ?? '')} appears twice`;
          fault ??= new Unreadable(key.range![0], invalid(cause, 'Remove one of them.'));
        }
      }
    },
  });
  return fault;
}

/** The parser's own messages are not passed on, because they quote the source, which may hold a secret. */
function syntaxError(text: string, at: number, isTab = false): Unreadable {
  if (isTab) return new Unreadable(at, invalid('a tab is used as indentation', 'Indent with spaces.'));
  const start = text.lastIndexOf('\n', Math.max(0, at - 1)) + 1;
  const key = NEEDS_QUOTES.exec(text.slice(start, start + 2000))?.[1];
  if (key === undefined) {
    const fix = 'Check the indentation, close any quote or bracket, and quote text that holds ": ".';
    return new Unreadable(at, invalid('something unexpected is here', fix));
  }
  const fix = `To keep it as text, quote the whole value, or write "${key}: |" and indent the text below.`;
  return new Unreadable(at, invalid(`the value of "${key}" holds punctuation that YAML reads as syntax`, fix));
}

function invalid(cause: string, fix: string): Problem {
  return { code: 'invalid_yaml', message: `This is not valid YAML: ${cause}.`, fix };
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let at = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    node = isMap(node) || isSeq(node) ? node.get(step, true) : undefined;
    if (isNode(node)) at = node.range?.[0] ?? at;
  }
  return at;
}
