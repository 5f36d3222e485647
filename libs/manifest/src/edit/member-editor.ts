import { isDeepStrictEqual } from 'node:util';
import { isAlias, isCollection, isMap, isPair, isScalar, isSeq, type YAMLMap, type YAMLSeq } from 'yaml';
import { type Member, membersOf } from '../check/members.js';
import { child, textOf } from '../read/node.js';
import { Report } from '../report.js';
import { isObject } from '../values.js';
import { EditError, type Fields, toolsIn } from './edit.js';
import type { YamlEditor } from './yaml-editor.js';
import { type Collection, type Item, type ParsedPair, pairIn } from './yaml-text.js';

export function cannotPatch(label: string, reason: string): EditError {
  return new EditError('draft_conflict', `Cannot patch ${label}: ${reason}. Make this edit by hand.`);
}

/** Edits entries and tools in whichever way the file writes them. */
export class MemberEditor {
  constructor(private readonly editor: YamlEditor) {}

  /** Undefined for one that stands alone under its key, in neither a list nor a map by name. */
  itemOf({ name, body }: Member): Item | undefined {
    const { items, keys } = this.editor.file;
    return items.get(body.at) ?? (name && name !== child(body, 'name') ? keys.get(name.at) : undefined);
  }

  /** `now` and `wanted` are compiled, so keys that the compiler drops are in neither, and stay. */
  change(member: Member, now: Fields, wanted: Fields | undefined, label: string): void {
    if (isDeepStrictEqual(now, wanted)) return;
    const { editor } = this;
    const item = this.itemOf(member);
    if (!item) throw cannotPatch(label, 'it is not an item of a list or of a map by name');
    if (!wanted && hasPrivateTool(member, now)) throw cannotPatch(label, 'it has a private tool, which would be lost');
    if (!wanted) return editor.remove(item);
    if (wanted.source !== now.source && !now.source && child(member.body, 'source'))
      throw cannotPatch(label, 'its "source" is a local path, which would be lost');

    const body = isPair(item) ? item.value : item;
    if (isMap(body)) return this.editMap(body, now, wanted, { member, label });
    const changes = changedKeys(now, wanted).map((key): [string, unknown] => [key, wanted[key] ?? null]);
    if (isAlias(body)) {
      const pairs = changes.map(([key, value]) => editor.file.inlinePair(key, value));
      return editor.rewrite(body, `{ <<: *${body.source}, ${pairs.join(', ')} }`);
    }
    if (isPair(item)) return editor.setValue(item, Object.fromEntries(changes));
    const source = textOf(child(member.body, 'source'));
    editor.rewrite(
      item,
      editor.file.inline({ name: now.name, ...(source && { source }), ...Object.fromEntries(changes) }),
    );
  }

  add(collection: Collection, { name, ...rest }: Fields): void {
    if (isSeq(collection)) this.editor.append(collection, { name, ...rest });
    else this.editor.addKey(collection, String(name), rest);
  }

  /** Under a key that may hold nothing yet. */
  addUnder(pair: ParsedPair, members: Fields[], label: string): void {
    const { value } = pair;
    if (members.length === 0) return;
    if (isCollection(value) && value.items.length > 0) for (const fields of members) this.add(value, fields);
    else if (isMap(value))
      this.editor.setValue(pair, Object.fromEntries(members.map(({ name, ...rest }) => [name, rest])));
    else if (isAlias(value) || (isScalar(value) && value.value !== null))
      throw cannotPatch(label, 'its list is an alias or a single name');
    else this.editor.setValue(pair, members);
  }

  private editMap(map: YAMLMap.Parsed, now: Fields, wanted: Fields, owner?: { member: Member; label: string }): void {
    for (const key of changedKeys(now, wanted)) {
      const [pair, old, value] = [pairIn(map, key), now[key], wanted[key]];
      if (owner && key === 'tools' && child(owner.member.body, key)) this.editTools(pair, now, wanted, owner);
      // Edited item by item, to keep references to private entries, which only the file has.
      else if (owner && key === 'requires' && isSeq(pair?.value)) this.editList(pair.value, old ?? [], value ?? []);
      // Null overrides what a merge key brings in.
      else if (!pair) this.editor.addKey(map, key, value ?? null);
      else if (value === undefined) this.editor.remove(pair);
      else if (isMap(pair.value) && hasKeys(old) && hasKeys(value)) this.editMap(pair.value, old, value);
      else if (isSeq(pair.value) && keepsOrder(old, value)) this.editList(pair.value, old, value);
      else this.editor.setValue(pair, value);
    }
  }

  private editTools(
    pair: ParsedPair | undefined,
    now: Fields,
    wanted: Fields,
    owner: { member: Member; label: string },
  ): void {
    const { member, label } = owner;
    if (!pair || isAlias(pair.value)) throw cannotPatch(label, 'its tools come from an anchor');
    const [before, after] = [toolsIn(now), toolsIn(wanted)];
    for (const tool of membersOf(child(member.body, 'tools')!, new Report(''))) {
      const name = textOf(tool.name) ?? '';
      if (!before.has(name) && (after.has(name) || !wanted.tools))
        throw cannotPatch(label, 'the edit would replace a private tool');
      if (before.has(name) && wanted.tools) this.change(tool, before.get(name)!, after.get(name), label);
    }
    const added = [...after].flatMap(([name, tool]) => (before.has(name) ? [] : [tool]));
    if (wanted.tools) this.addUnder(pair, added, label);
    else this.editor.remove(pair);
  }

  private editList(list: YAMLSeq.Parsed, old: unknown, value: unknown): void {
    const [before, after] = [new Set(old as string[]), new Set(value as string[])];
    // A reference may be written without its kind.
    const spellings = (texts: string[]): Set<string> =>
      new Set(texts.flatMap((text) => [text, text.slice(text.indexOf(':') + 1)]));
    const gone = spellings([...before].filter((text) => !after.has(text)));
    for (const item of list.items)
      if (isScalar(item) && gone.has(item.source) && !after.has(item.source)) this.editor.remove(item);
    for (const text of after) if (!before.has(text)) this.editor.append(list, text);
  }
}

/** A private tool exists only in the file, so a draft's author would remove it without knowing. */
function hasPrivateTool({ body }: Member, now: Fields): boolean {
  const [listed, published] = [child(body, 'tools'), toolsIn(now)];
  if (!listed || !now.tools) return false;
  return membersOf(listed, new Report('')).some(({ name }) => !published.has(textOf(name) ?? ''));
}

function changedKeys(now: Fields, wanted: Fields): string[] {
  return Object.keys({ ...now, ...wanted }).filter((key) => !isDeepStrictEqual(now[key], wanted[key]));
}

function hasKeys(value: unknown): value is Fields {
  return isObject(value) && Object.keys(value).length > 0;
}

/** Whether removing some texts and appending others turns one list into the other. */
function keepsOrder(old: unknown, value: unknown): boolean {
  if (!Array.isArray(old) || !Array.isArray(value) || value.length === 0) return false;
  if (![...old, ...value].every((item) => typeof item === 'string')) return false;
  const [before, after] = [new Set(old), new Set(value)];
  return isDeepStrictEqual([...old.filter((x) => after.has(x)), ...[...after].filter((x) => !before.has(x))], value);
}
