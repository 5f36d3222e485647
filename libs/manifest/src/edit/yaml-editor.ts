import { isCollection, isMap, isSeq, type ParsedNode } from 'yaml';
import type { Splice } from './splices.js';
import { type Collection, isBlank, type Item, type ParsedPair, type YamlText } from './yaml-text.js';

interface Plan {
  removed: Set<Item>;
  /** A map takes `[key, value]`. */
  added: unknown[];
}

/** Gathers changes to a file's values, and turns them into splices that leave all other text as it is. */
export class YamlEditor {
  private readonly plans = new Map<Collection, Plan>();
  private readonly done: Splice[] = [];

  constructor(readonly file: YamlText) {}

  remove(item: Item): void {
    this.planOf(this.file.parents.get(item)!).removed.add(item);
  }

  append(list: Collection, value: unknown): void {
    this.planOf(list).added.push(value);
  }

  addKey(map: Collection, key: string, value: unknown): void {
    this.planOf(map).added.push([key, value]);
  }

  rewrite(node: ParsedNode, text: string): void {
    this.splice(node.range[0], this.file.endOf(node), text);
  }

  setValue(pair: ParsedPair, value: unknown): void {
    const { file } = this;
    const old = pair.value;
    const inFlow = file.parents.get(pair)!.flow === true;
    const [colon, end] = [file.afterColon(pair), file.endOf(pair)];
    const isBlock = isCollection(old) && !old.flow;
    const hasItems = typeof value === 'object' && value !== null && Object.keys(value).length > 0;
    const hasStyle = isCollection(old) && old.flow && old.items.length > 0;
    if (hasItems && !inFlow && !hasStyle) {
      const lines = file.blockUnder(value, file.columnOf(file.startOf(pair)));
      // A comment on the key's line stays there.
      if (isBlock) return this.splice(file.lineEnd(colon), file.lineEnd(end), lines);
      this.splice(colon, end, '');
      this.splice(file.lineEnd(end), file.lineEnd(end), lines);
    } else if (isBlock || isBlank(old)) {
      const hasColon = colon > pair.key.range[1];
      this.splice(colon, end, `${hasColon ? '' : ':'} ${file.inline(value, inFlow)}`);
    } else this.rewrite(old!, file.inline(value, inFlow));
  }

  splices(): Splice[] {
    for (const [collection, plan] of this.plans) {
      if (collection.flow) this.editFlow(collection, plan);
      else this.editBlock(collection, plan);
    }
    this.plans.clear();
    return this.done;
  }

  private editBlock(collection: Collection, { removed, added }: Plan): void {
    const { file } = this;
    const items = collection.items as Item[];
    const column = file.columnOf(isMap(collection) ? file.startOf(items[0]!) : collection.range[0]);
    const startOf = (item: Item): number => (isSeq(collection) ? this.dashOf(item, column) : file.startOf(item));
    const hasGapAbove = (item: Item): boolean => file.text[file.lineStart(startOf(item)) - 2] === '\n';
    for (const item of removed) {
      const start = startOf(item);
      const from = file.startsLine(start) ? file.lineStart(start) - 1 - Number(hasGapAbove(item)) : start - 1;
      this.splice(Math.max(from, 0), file.lineEnd(file.endOf(item)), '');
    }
    if (added.length === 0) return;
    const end = file.lineEnd(file.endOf(collection));
    // Comments that are indented under the last item are its own.
    const at = end + file.match(new RegExp(`(?:\\n {${column + 1},}#.*)*`, 'y'), end).length;
    const gap = items.length > 1 && hasGapAbove(items.at(-1)!) ? '\n' : '';
    const values = added.map((each) => (isSeq(collection) ? [each] : new Map([each as [string, unknown]])));
    const text = values.map((value) => gap + file.block(value, column)).join('');
    this.done.push({ start: at, end: at, text, depth: column * 2 + Number(isSeq(collection)) });
  }

  private editFlow(collection: Collection, { removed, added }: Plan): void {
    const { file } = this;
    const items = collection.items as Item[];
    const texts = added.map((each) =>
      isSeq(collection) ? file.inline(each) : file.inlinePair(...(each as [string, unknown])),
    );
    const last = items.at(-1);
    if (!last) return this.splice(collection.range[0] + 1, collection.range[0] + 1, texts.join(', '));

    const [start, end] = [file.startOf(last), file.endOf(last)];
    const separator = file.startsLine(start) ? `\n${' '.repeat(file.columnOf(start))}` : ' ';
    const joined = texts.join(`,${separator}`);
    const comma = file.match(/\s*,/y, end);
    if (texts.length > 0 && removed.delete(last)) this.splice(start, end, joined);
    else if (texts.length > 0) {
      const comment = separator === ' ' ? '' : file.match(/,?[ \t]+#.*/y, end);
      if (!comment) this.splice(end, end, `,${separator}${joined}`);
      else this.splice(end, end + comment.length, `${comma ? '' : ','}${comment}${separator}${joined}${comma && ','}`);
    }
    // JSON allows no comma after what is now the last item.
    const survivor = items.findLastIndex((item) => !removed.has(item));
    if (survivor >= 0 && removed.has(last) && !comma) {
      const after = file.endOf(items[survivor]!);
      this.splice(after, after + file.match(/\s*,/y, after).length, '');
    }
    for (const [index, item] of items.entries())
      if (removed.has(item)) this.removeInFlow(item, survivor >= 0 && index > survivor);
  }

  private removeInFlow(item: Item, isAtEnd: boolean): void {
    const { file } = this;
    const start = file.startOf(item);
    const end = file.endOf(item) + file.match(/\s*,/y, file.endOf(item)).length;
    const rest = file.match(/[ \t]*(?:#.*)?(?=\n)/y, end);
    if (file.startsLine(start) && file.lineEnd(end) === end + rest.length)
      this.splice(file.lineStart(start) - 1, end + rest.length, '');
    else if (isAtEnd) this.splice(start - Number(file.text[start - 1] === ' '), end, '');
    else this.splice(start, end + file.match(/ */y, end).length, '');
  }

  private dashOf(item: Item, column: number): number {
    const { file } = this;
    let line = file.lineStart(file.startOf(item));
    while (line > 0 && !(file.text[line + column] === '-' && file.startsLine(line + column)))
      line = file.lineStart(line - 1);
    return line + column;
  }

  private splice(start: number, end: number, text: string): void {
    this.done.push({ start, end, text });
  }

  private planOf(collection: Collection): Plan {
    if (!this.plans.has(collection)) this.plans.set(collection, { removed: new Set(), added: [] });
    return this.plans.get(collection)!;
  }
}
