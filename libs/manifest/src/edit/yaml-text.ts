import { Document, isCollection, isMap, isPair, isScalar, isSeq, stringify, visit } from 'yaml';
import type { Pair, ParsedNode, YAMLMap, YAMLSeq } from 'yaml';

export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;
export type ParsedPair = Pair<ParsedNode, ParsedNode | null>;
export type Item = ParsedNode | ParsedPair;

/** What could drive a terminal or reorder a line on screen, and so mislead whoever reviews a patch. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069\uFEFF]/gu;
const WRITING = { lineWidth: 0, aliasDuplicateObjects: false, compat: 'yaml-1.1' } as const;

/** A parsed file: where its items are, and how it would write a new value. */
export class YamlText {
  /** By the offset of an item of a list, and of a key. A list's item and its first key start at the same one. */
  readonly items = new Map<number, Item>();
  readonly keys = new Map<number, ParsedPair>();
  readonly parents = new Map<Item, Collection>();
  private readonly style: { indent?: number; indentSeq?: boolean } = {};
  private readonly isJson: boolean;

  constructor(
    readonly text: string,
    readonly root: YAMLMap.Parsed,
  ) {
    this.isJson = root.flow === true && text[root.items[0]?.key.range[0] ?? 0] === '"';
    this.index(root);
  }

  startOf(item: Item): number {
    return isPair(item) ? item.key.range[0] : item.range[0];
  }

  /** Without the comments and blank lines that the parser counts to a block. */
  endOf(item: Item): number {
    if (isPair(item)) return isBlank(item.value) ? this.afterColon(item) : this.endOf(item.value!);
    if (isCollection(item) && !item.flow) return this.endOf(item.items.at(-1) as Item);
    return item.range[0] + this.text.slice(item.range[0], item.range[1]).trimEnd().length;
  }

  afterColon({ key }: ParsedPair): number {
    return key.range[1] + this.match(/[ \t]*:/y, key.range[1]).length;
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    return end < 0 ? this.text.length : end;
  }

  columnOf(offset: number): number {
    return offset - this.lineStart(offset);
  }

  startsLine(offset: number): boolean {
    return this.text.slice(this.lineStart(offset), offset).trim() === '';
  }

  /** What a sticky pattern matches at the offset, or nothing. */
  match(pattern: RegExp, offset: number): string {
    pattern.lastIndex = offset;
    return pattern.exec(this.text)?.[0] ?? '';
  }

  /** A value in block style at that column. Each line starts with a line break. */
  block(value: unknown, column: number): string {
    const document = new Document(value, WRITING);
    visit(document, {
      Scalar: (_key, node) => void (String(node.value).search(UNPRINTABLE) >= 0 && (node.type = 'QUOTE_DOUBLE')),
    });
    const lines = escaped(document.toString({ ...WRITING, ...this.style }))
      .slice(0, -1)
      .split('\n');
    return lines.map((line) => `\n${line && ' '.repeat(column)}${line}`).join('');
  }

  /** As `block`, indented as the value of a key at that column. */
  blockUnder(value: unknown, column: number): string {
    const { indent = 2, indentSeq = true } = this.style;
    return this.block(value, column + (Array.isArray(value) && !indentSeq ? 0 : indent));
  }

  inline(value: unknown, inFlow = true): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.inline(item)).join(', ')}]`;
    if (typeof value === 'object' && value !== null) {
      const pairs = Object.entries(value).map(([key, item]) => this.inlinePair(key, item));
      return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
    }
    const needsQuotes =
      typeof value === 'string' && ((inFlow ? /[\n,[\]{}]|^<<$/ : /\n/).test(value) || value.search(UNPRINTABLE) >= 0);
    const plain = this.isJson || needsQuotes ? undefined : stringify(value, WRITING).trimEnd();
    return plain === undefined || plain.includes('\n') ? escaped(JSON.stringify(value)) : plain;
  }

  inlinePair(key: string, value: unknown): string {
    return `${this.inline(key)}: ${this.inline(value)}`;
  }

  private index(node: ParsedNode | null): void {
    if (!isCollection(node)) return;
    for (const item of node.items as Item[]) {
      this.parents.set(item, node);
      if (isPair(item)) {
        this.keys.set(item.key.range[0], item);
        this.learnStyle(item);
      } else this.items.set(item.range[0], item);
      this.index(isPair(item) ? item.value : item);
    }
  }

  private learnStyle({ key, value }: ParsedPair): void {
    if (!isCollection(value) || value.flow) return;
    const step = this.columnOf(value.range[0]) - this.columnOf(key.range[0]);
    if (isSeq(value)) this.style.indentSeq ??= step > 0;
    if (step > 0) this.style.indent ??= step;
  }
}

/** Escapes unprintable characters. They must be inside double quotes, where YAML reads escapes. */
function escaped(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Whether a value is left out, as in `key:`, rather than written as `null`. */
export function isBlank(node: ParsedNode | null): boolean {
  return node === null || (isScalar(node) && node.range[0] === node.range[1]);
}

export function pairIn(map: ParsedNode | null | undefined, key: string): ParsedPair | undefined {
  return isMap(map) ? map.items.find((pair) => isScalar(pair.key) && pair.key.source === key) : undefined;
}
