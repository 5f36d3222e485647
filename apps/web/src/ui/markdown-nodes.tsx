import markdownIt, { type Token } from 'markdown-it';
import { type ComponentChild, type ComponentChildren, h } from 'preact';
import { Link } from 'wouter-preact';
import { CodeBlock } from './code-block.js';
import { OutsideLink } from './outside-link.js';

export interface MarkdownOptions {
  /** The level that the text's highest heading gets. */
  level: number;
  /** An opening heading that only repeats this is left out. */
  title?: string;
  /** Where in the catalog a relative link leads. Without an answer it stays text. */
  pathOf?: (href: string) => string | undefined;
}

interface Branch {
  token: Token;
  children: Branch[];
}

interface Context extends MarkdownOptions {
  highest: number;
  isInLink?: boolean;
}

/** Emphasis can nest without limit, and the stack cannot. */
const MAX_DEPTH = 60;
const PLAIN_TAGS = new Set(['p', 'ul', 'li', 'blockquote', 'strong', 'em', 's', 'thead', 'tbody', 'tr']);
// Without `html`, tags are ordinary text.
const parser = markdownIt({ html: false, linkify: true, maxNesting: 30 });
parser.linkify.set({ fuzzyLink: false });

/** Builds elements from the parser's tokens, so that no HTML is ever made or read. */
export function markdownNodes(text: string, options: MarkdownOptions): ComponentChildren {
  const tokens = parser.parse(text, {});
  if (tokens[0]?.type === 'heading_open' && tokens[1]?.content === options.title) tokens.splice(0, 3);
  const highest = tokens.reduce(
    (top, { type, tag }) => (type === 'heading_open' ? Math.min(top, Number(tag[1])) : top),
    6,
  );
  return nodesOf(treeOf(tokens), { ...options, highest });
}

function treeOf(tokens: Token[]): Branch[] {
  const open: Branch[][] = [[]];
  for (const token of tokens) {
    if (token.nesting < 0) {
      open.pop();
      continue;
    }
    const siblings = open.at(-1)!;
    const branch = { token, children: token.type === 'inline' ? treeOf(token.children ?? []) : [] };
    const isTooDeep = token.nesting > 0 && open.length > MAX_DEPTH;
    if (!isTooDeep) siblings.push(branch);
    if (token.nesting > 0) open.push(isTooDeep ? siblings : branch.children);
  }
  return open[0]!;
}

function nodesOf(branches: Branch[], context: Context): ComponentChild[] {
  return branches.map((branch) => nodeOf(branch, context));
}

function nodeOf({ token, children: branches }: Branch, context: Context): ComponentChild {
  const { type, tag, content } = token;
  const attribute = (name: string): string => String(token.attrGet(name) ?? '');
  const children = nodesOf(branches, type === 'link_open' ? { ...context, isInLink: true } : context);
  switch (type) {
    case 'inline':
      return children;
    case 'softbreak':
      return ' ';
    case 'hardbreak':
    case 'hr':
      return h(tag, null);
    case 'code_inline':
      return <code>{content}</code>;
    case 'fence':
    case 'code_block':
      return <CodeBlock label="code example" code={content.replace(/\n$/, '')} />;
    case 'link_open':
      return linkTo(attribute('href'), children.length > 0 ? children : attribute('href'), context);
    case 'image':
      return linkTo(attribute('src'), content ? `Image: ${content}` : 'Image', context);
    case 'heading_open':
      return h(`h${Math.min(6, Number(tag[1]) - context.highest + context.level)}`, null, children);
    case 'ordered_list_open':
      return <ol start={Number(attribute('start') || 1)}>{children}</ol>;
    case 'table_open':
      return (
        <div class="markdown-table" tabIndex={0} role="group" aria-label="Table">
          <table>{children}</table>
        </div>
      );
    case 'th_open':
    case 'td_open':
      return h(tag, { 'data-align': /center|right/.exec(attribute('style'))?.[0] }, children);
    default:
      if (token.nesting === 0) return content;
      return PLAIN_TAGS.has(tag) && !token.hidden ? h(tag, null, children) : children;
  }
}

function linkTo(href: string, children: ComponentChildren, { pathOf, isInLink }: Context): ComponentChild {
  if (isInLink) return children;
  const path = URL.parse(href) ? undefined : pathOf?.(href);
  return path ? <Link href={path}>{children}</Link> : <OutsideLink href={href}>{children}</OutsideLink>;
}
