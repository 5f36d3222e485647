import markdownIt, { type MarkdownIt, type StateBlock, type Token } from 'markdown-it';

type Rule = (state: StateBlock, start: number, end: number, silent: boolean) => boolean;

const FENCE = /^(?:```|~~~)/;
/** Tags, MDX statements, table rows and link definitions: none is a heading, even above a `---`. */
const LONE_LINE = /^(?:<\/?(?:[A-Za-z][\w.-]*(?:[\s/>]|$)|>)|(?:import|export) |\||:::|\[[^\]]+\]:)/;
const UNPARSED: [open: RegExp, close: RegExp][] = [
  [/^<!--/, /-->/],
  [/^\{\/\*/, /\*\//],
  [/^<(?:pre|script|style)(?:\s|>|$)(?!.*\/>)/, /<\/(?:pre|script|style)>/],
];
const INTERRUPTS = { alt: ['paragraph'] };

const fence = stockRule('fence');
const heading = stockRule('heading');
const blockquote = stockRule('blockquote');
const parsers = { markdown: createParser(false), mdx: createParser(true) };

/** The fences, and the opening and text of each heading. Nothing inside a line is parsed, and nothing is run. */
export function blocksOf(markdown: string, isMdx = false): Token[] {
  const parser = isMdx ? parsers.mdx : parsers.markdown;
  const tokens: Token[] = [];
  parser.block.parse(markdown.replaceAll(/\r\n?/g, '\n').replaceAll('\0', '\uFFFD'), parser, {}, tokens);
  return tokens;
}

function createParser(isMdx: boolean): MarkdownIt {
  const parser = markdownIt('zero', { maxNesting: 64 }).enable(['hr', 'list', 'heading', 'blockquote', 'lheading']);
  const { ruler } = parser.block;
  ruler.before('blockquote', 'any_fence', atAnyIndent(fence), { alt: ['paragraph', 'list'] });
  ruler.before('blockquote', 'unparsed', unparsed, INTERRUPTS);
  if (isMdx) ruler.before('blockquote', 'any_heading', atAnyIndent(heading), INTERRUPTS);
  ruler.before('blockquote', 'lone_line', loneLine, INTERRUPTS);
  ruler.at('blockquote', markedQuote, { alt: ['paragraph', 'list'] });

  // The stock rules would take an indented fence for more of the paragraph above it.
  class State extends parser.block.State {
    readonly nextFence = nextFences(this);

    /** A long list would otherwise hold gigabytes of tokens. */
    override push(...args: Parameters<StateBlock['push']>): Token {
      const isHeadingText = this.tokens.at(-1)?.type === 'heading_open';
      const token = super.push(...args);
      if (!isHeadingText && token.type !== 'heading_open' && token.type !== 'fence') this.tokens.pop();
      return token;
    }
  }
  parser.block.State = State;
  for (const name of ['lheading', 'paragraph']) {
    const rule = stockRule(name);
    ruler.at(name, (state, start, end) => rule(state, start, Math.min(end, (state as State).nextFence[start]!), false));
  }
  return parser;
}

function stockRule(name: string): Rule {
  return markdownIt('zero').enable(name).block.ruler.getRules('')[0]!;
}

function lineAt(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]);
}

function nextFences(state: StateBlock): Uint32Array {
  const next = new Uint32Array(state.lineMax + 1).fill(state.lineMax);
  for (let line = state.lineMax - 1; line > 0; line--)
    next[line - 1] = FENCE.test(lineAt(state, line)) ? line : next[line]!;
  return next;
}

/** JSX and admonitions indent their content, which CommonMark would read as code. */
function atAnyIndent(rule: Rule): Rule {
  return (state, start, end, silent) => {
    const { blkIndent } = state;
    if (state.sCount[start]! - blkIndent > 3) state.blkIndent = state.sCount[start]! - 2;
    const matched = rule(state, start, end, silent);
    state.blkIndent = blkIndent;
    return matched;
  };
}

function unparsed(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const first = lineAt(state, start);
  const close = UNPARSED.find(([open]) => open.test(first))?.[1];
  if (!close || silent) return close !== undefined;
  // What opens in indented code ends with it.
  const indent = state.sCount[start]! - state.blkIndent > 3 ? state.blkIndent + 4 : state.blkIndent;
  let line = start;
  while (line < end && (state.isEmpty(line) || state.sCount[line]! >= indent)) {
    if (close.test(lineAt(state, line++))) break;
  }
  state.line = Math.max(line, start + 1);
  return true;
}

function loneLine(state: StateBlock, start: number, _end: number, silent: boolean): boolean {
  if (state.sCount[start]! - state.blkIndent < 4 && !LONE_LINE.test(lineAt(state, start))) return false;
  if (!silent) state.line = start + 1;
  return true;
}

/** Ends a quote with its last `>`. The stock search for unmarked lines that continue it takes quadratic time. */
function markedQuote(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  if (!blockquote(state, start, end, true)) return false;
  if (silent) return true;
  let line = start + 1;
  while (line < end && state.sCount[line]! >= state.blkIndent && lineAt(state, line).startsWith('>')) line++;
  return blockquote(state, start, line, false);
}
