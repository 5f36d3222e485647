import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode, stripComments } from 'jsonc-parser';
import { type Addition, type Editor, lineEndOf, lineStartAt, spliced, SyntaxFault } from './editor.js';

const DEFAULT_INDENT = '  ';

/** The library's own `modify` reformats the lines around a change, so only its positions are used. */
export const jsonEditor: Editor = {
  read(text: string, rootKey: string): Record<string, unknown> {
    const root = parse(text);
    if (!root) return {};
    if (root.type !== 'object') throw new SyntaxFault('The file must hold one object, in { }.', root.offset);
    const servers = member(root, rootKey);
    if (servers && servers.type !== 'object' && servers.type !== 'null') {
      throw new SyntaxFault(`"${rootKey}" must be an object, with each server under its name.`, servers.offset);
    }
    return getNodeValue(root) as Record<string, unknown>;
  },

  put(text: string, { rootKey, name, entry, input }: Addition): string {
    const withEntry = set(parse(text) ? text : withEmptyObject(text), [rootKey, name], entry);
    if (!input) return withEntry;
    const inputs = member(parse(withEntry)!, 'inputs');
    if (!inputs || inputs.type === 'null') return set(withEntry, ['inputs'], [input]);
    if (inputs.type !== 'array')
      throw new SyntaxFault('"inputs" must be a list.', member(parse(text)!, 'inputs')!.offset);
    const isDeclared = inputs.children!.some((each) => member(each, 'id')?.value === input.id);
    return isDeclared ? withEntry : append(withEntry, inputs, undefined, input);
  },
};

/** Undefined for a file with nothing but comments. */
function parse(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return root;
  const words = printParseErrorCode(first.error).replaceAll(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  throw new SyntaxFault(`${words}.`, first.offset);
}

/** Of two members with one name, every client takes the last. */
function member(object: Node, key: string): Node | undefined {
  if (object.type !== 'object') return undefined;
  return object.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
}

function withEmptyObject(text: string): string {
  const lineEnd = lineEndOf(text);
  return `${text}${/(?:^|[\r\n])$/.test(text) ? '' : lineEnd}{}${lineEnd}`;
}

function set(text: string, path: string[], value: unknown): string {
  let node = parse(text)!;
  const nested = (from: number): unknown => path.slice(from).reduceRight((inner, key) => ({ [key]: inner }), value);
  let depth = 0;
  for (; depth < path.length && node.type === 'object'; depth++) {
    const next = member(node, path[depth]!);
    if (!next) return append(text, node, path[depth], nested(depth + 1));
    node = next;
  }
  const indent = isOneLine(text, node.parent!.parent!) ? undefined : indentAt(text, node.parent!.offset);
  return spliced(text, [{ start: node.offset, end: endOf(node), text: render(text, nested(depth), indent) }]);
}

/** Adds a last member or element, after any comments. */
function append(text: string, container: Node, key: string | undefined, value: unknown): string {
  const last = container.children!.at(-1);
  const from = last ? endOf(last) : container.offset + 1;
  const tail = text.slice(from, endOf(container) - 1);
  const hasFinalComma = stripComments(tail).includes(',');
  const comma = { start: from, text: last && !hasFinalComma ? ',' : '' };
  const item = (indent?: string): string =>
    `${key === undefined ? '' : `${JSON.stringify(key)}: `}${render(text, value, indent)}${hasFinalComma ? ',' : ''}`;

  const content = tail.trimEnd().length;
  const lineBreak = tail.slice(content).search(/[\r\n]/);
  const start = from + content + Math.max(lineBreak, 0);
  if (last && isOneLine(text, container)) return spliced(text, [comma, { start, text: ` ${item()}` }]);

  const lineEnd = lineEndOf(text);
  const outer = indentAt(text, container.offset);
  const indent = last && startsLine(text, last) ? indentAt(text, last.offset) : outer + indentUnit(text);
  const closing = lineBreak < 0 && !last ? lineEnd + outer : '';
  return spliced(text, [comma, { start, text: lineEnd + indent + item(indent) + closing }]);
}

/** On one line if there is no `indent`. It is all ASCII, which every encoding can hold. */
function render(text: string, value: unknown, indent: string | undefined): string {
  return JSON.stringify(value, undefined, indent === undefined ? undefined : indentUnit(text))
    .replaceAll(/[^\t\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replaceAll('\n', lineEndOf(text) + indent);
}

function indentUnit(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? DEFAULT_INDENT;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), offset))![0];
}

function startsLine(text: string, { offset }: Node): boolean {
  return text.slice(lineStartAt(text, offset), offset).trim() === '';
}

function isOneLine(text: string, node: Node): boolean {
  return !/[\r\n]/.test(text.slice(node.offset, endOf(node)));
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}
