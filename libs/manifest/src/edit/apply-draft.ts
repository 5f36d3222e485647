import { isDeepStrictEqual } from 'node:util';
import { compileBundle, type ForeignUse } from '../compile.js';
import type { Fault } from '../fault.js';
import { isAsset } from '../model/files.js';
import type { Entry, Manifest } from '../model/manifest.js';
import { referenceOf } from '../model/references.js';
import { sectionOf } from '../read/section-names.js';
import { toSource } from '../source.js';
import { changed, type EntryChange, type Target, targetOf } from './change-entry.js';
import { warningsAbout, refusePrivate } from './draft-checks.js';
import { conflictMessage, conflictsOf, EditError, entriesOf, type EntryEdit, fieldsOf } from './edit.js';

export const DRAFT_FILE = 'draft';

export type AppliedDraft =
  | { ok: true; manifest: Manifest; edits: EntryEdit[]; faults: Fault[]; foreign: ForeignUse[] }
  | { ok: false; faults: Fault[] };

/** Compiles the live manifest with a draft's edits, and with one more change if it is given. */
export function applyDraft(live: Manifest, edits: EntryEdit[], change?: EntryChange): AppliedDraft {
  const before = entriesOf(live);
  const all = new Map(edits.map((edit) => [edit.entry, edit]));
  const target = change && targetOf(change.entry, live);
  const step = target && editFor(live, all.get(target.reference), before.get(target.reference), target, change);
  if (step) all.set(step.entry, step);

  const bundle = JSON.stringify({ bundle: 1, manifest: sourceWith(live, before, all) });
  const compiled = compileBundle(Buffer.from(bundle), { file: DRAFT_FILE });
  if (!compiled.ok) return compiled;
  const after = entriesOf(compiled.manifest);
  const kept = (reference: string): EntryEdit['after'] =>
    after.has(reference) ? fieldsOf(after.get(reference)!) : undefined;
  if (step) refusePrivate(step, kept(step.entry), compiled.counts.private);

  const entries = compiled.manifest.entries.map((entry) => withFilesOf(before.get(referenceOf(entry)), entry));
  return {
    ok: true,
    manifest: { ...live, entries },
    edits: [...all.values()]
      .map((edit) => ({ ...edit, after: kept(edit.entry) }))
      .filter((edit) => !isDeepStrictEqual(edit.before, edit.after)),
    faults: [...compiled.faults, ...(step && change ? warningsAbout(change, step, kept(step.entry), DRAFT_FILE) : [])],
    foreign: compiled.foreign,
  };
}

function editFor(
  live: Manifest,
  earlier: EntryEdit | undefined,
  entry: Entry | undefined,
  target: Target,
  change: EntryChange,
): EntryEdit {
  if (earlier && conflictsOf(live, [earlier]).length > 0)
    throw new EditError('draft_conflict', conflictMessage([earlier.entry]));
  const before = entry && fieldsOf(entry);
  const after = changed(earlier ? earlier.after : before, target, change);
  return { entry: target.reference, section: target.section, before, after };
}

/** An edited entry keeps its place, and a new one goes last in its list. */
function sourceWith(live: Manifest, entries: Map<string, Entry>, edits: Map<string, EntryEdit>): object {
  const rows = new Map<string, Pick<EntryEdit, 'section' | 'after'>>();
  for (const [reference, entry] of entries) rows.set(reference, { section: sectionOf(entry), after: fieldsOf(entry) });
  for (const [reference, edit] of edits) rows.set(reference, edit);
  const sections = new Map<string, object[]>();
  for (const { section, after } of rows.values()) {
    if (!after) continue;
    if (!sections.has(section)) sections.set(section, []);
    sections.get(section)!.push(after);
  }
  return { ...toSource({ ...live, entries: [] }), library: Object.fromEntries(sections) };
}

function withFilesOf(old: Entry | undefined, entry: Entry): Entry {
  if (!old) return entry;
  // The very same object, since the order of its keys is part of the digest.
  if (isDeepStrictEqual(fieldsOf(old), fieldsOf(entry))) return old;
  if (!isAsset(old) || !isAsset(entry) || !old.files) return entry;
  return { ...entry, files: old.files, ...(old.content && { content: old.content }) };
}
