import { isDeepStrictEqual } from 'node:util';
import { isMap, isScalar, type YAMLMap } from 'yaml';
import type { CompileOptions } from '../compile.js';
import { kindRow } from '../model/kinds.js';
import { prefixOf } from '../model/references.js';
import { WRAPPERS } from '../read/recognize.js';
import { kindOf, sectionOf } from '../read/section-names.js';
import { EditError, type EntryEdit, type Fields } from './edit.js';
import { type ReadFile, readFile, spellingOf } from './file-entries.js';
import { cannotPatch, MemberEditor } from './member-editor.js';
import { isSame, wantedFields } from './merge-edits.js';
import { applySplices } from './splices.js';
import { YamlEditor } from './yaml-editor.js';
import { type ParsedPair, pairIn } from './yaml-text.js';

export interface FilePatch {
  /** The whole file afterwards. */
  text: string;
  /** A unified diff, which is empty if the file has the edits already. */
  patch: string;
}

/** Writes edits, oldest first, into the text of a `library.yaml`. Throws an `EditError` rather than get it wrong. */
export function patchFile(source: string, edits: EntryEdit[], orgId: string, given: CompileOptions = {}): FilePatch {
  const options = { file: 'library.yaml', defaultOrgId: orgId, ...given };
  if (/\r(?!\n)/.test(source)) throw cannotPatch(options.file, 'it has lines that end in a bare carriage return');
  const file = readFile(source, options, 'The file has errors.');
  if (file.manifest.org_id !== orgId)
    throw new EditError('request_invalid', `The file is for "${file.manifest.org_id}", and the draft for "${orgId}".`);

  const editor = new YamlEditor(file.yaml);
  const members = new MemberEditor(editor);
  const expected = new Map<string, Fields | undefined>();
  const additions = new Map<string, Fields[]>();
  for (const reference of new Set(edits.map(({ entry }) => entry))) {
    const own = edits.filter(({ entry }) => entry === reference);
    const { listing, fields } = file.entries.get(reference) ?? {};
    const wanted = wantedFields(fields, own);
    if (isSame(fields, wanted)) continue;
    if (listing && !fields) throw cannotPatch(reference, 'the file has a private entry of that name');
    expected.set(reference, wanted);
    const { section } = own[0]!;
    if (listing && fields) members.change(listing, fields, wanted, reference);
    else additions.set(section, [...(additions.get(section) ?? []), withoutDefaults(wanted!)]);
  }
  for (const [section, added] of additions) addEntries(file, editor, members, section, added);

  const result = applySplices(source, editor.splices(), options.file);
  const failure = 'Make this edit by hand, since the patched file would not compile.';
  if (result.patch) verify(file, readFile(result.text, options, failure), expected);
  return result;
}

/** `visibility` stays, since a flag in CI can change the file's default. */
function withoutDefaults(fields: Fields): Fields {
  const isDefault = ([key, value]: [string, unknown]): boolean =>
    key === 'auth_required' && isDeepStrictEqual(value, []);
  return Object.fromEntries(Object.entries(fields).filter((field) => !isDefault(field)));
}

function addEntries(file: ReadFile, editor: YamlEditor, members: MemberEditor, section: string, added: Fields[]): void {
  const { root } = file.yaml;
  const wrappers = [...WRAPPERS, 'catalog'].flatMap((key) => pairIn(root, key) ?? []);
  const catalogue = wrappers.find((pair) => pair === pairIn(root, 'catalog') || !isMap(pair.value));
  const wrapper = wrappers.find((pair) => pair !== catalogue)?.value as YAMLMap.Parsed | undefined;
  const isOwn = ({ key }: ParsedPair): boolean => isScalar(key) && sectionOf(kindOf(key.source)) === section;
  const pair = [...root.items, ...(wrapper?.items ?? [])].findLast(isOwn);
  if (pair) return members.addUnder(pair, added, section);

  if (catalogue && !isScalar(catalogue.value)) {
    const typed = added.map(({ name, ...rest }) => ({ name, type: prefixOf(section), ...rest }));
    if (file.entries.size > 0) return members.addUnder(catalogue, typed, section);
  }
  const isTopLevel = kindRow(kindOf(section).kind)?.isTopLevel;
  editor.addKey(wrapper && !isTopLevel ? wrapper : root, section, added);
}

/** Checks that the patch changed only what was meant. Anchors and dialects can spread or alter an edit. */
function verify(before: ReadFile, after: ReadFile, expected: Map<string, Fields | undefined>): void {
  for (const reference of new Set([...expected.keys(), ...before.entries.keys(), ...after.entries.keys()])) {
    const [old, now] = [before.entries.get(reference), after.entries.get(reference)];
    if (expected.has(reference)) {
      if (isSame(now?.fields, expected.get(reference))) continue;
      throw cannotPatch(reference, 'the way in which the file writes it would give another result than the draft');
    }
    if (!old || !now || !isDeepStrictEqual(spellingOf(old.listing.body), spellingOf(now.listing.body)))
      throw cannotPatch('the file', `${reference} would change too, as it does when the two share an anchor`);
  }
  if (!isDeepStrictEqual({ ...before.manifest, entries: [] }, { ...after.manifest, entries: [] }))
    throw cannotPatch('the file', 'a key of the domain would change too');
}
