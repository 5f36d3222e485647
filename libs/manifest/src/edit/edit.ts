import { isDeepStrictEqual } from 'node:util';
import type { Entry, Manifest } from '../model/manifest.js';
import { referenceOf } from '../model/references.js';

/** An entry or a tool in the keys of `library.yaml`. */
export type Fields = Record<string, unknown>;

/** What a draft does to one entry. Both sides are as the compiler keeps them, and absent where there is no entry. */
export interface EntryEdit {
  entry: string;
  section: string;
  before?: Fields;
  after?: Fields;
}

/** An edit or a patch that cannot be made, for a reason that the caller can fix. */
export class EditError extends Error {
  constructor(
    readonly code: 'request_invalid' | 'capability_not_found' | 'draft_conflict' | 'manifest_invalid',
    message: string,
  ) {
    super(message);
  }
}

export function fieldsOf(entry: Entry): Fields {
  const { kind: _kind, section: _section, files: _files, content: _content, ...fields }: Fields = { ...entry };
  return fields;
}

export function entriesOf(manifest: Manifest): Map<string, Entry> {
  return new Map(manifest.entries.map((entry) => [referenceOf(entry), entry]));
}

export function toolsIn(fields: Fields | undefined): Map<string, Fields> {
  const tools = Array.isArray(fields?.tools) ? (fields.tools as Fields[]) : [];
  return new Map(tools.map((tool) => [String(tool.name), tool]));
}

/** The entries that someone else has changed since the draft did, and not in the same way. */
export function conflictsOf(live: Manifest, edits: EntryEdit[]): string[] {
  const entries = entriesOf(live);
  return edits.flatMap(({ entry, before, after }) => {
    const now = entries.has(entry) ? fieldsOf(entries.get(entry)!) : undefined;
    return isDeepStrictEqual(now, before) || isDeepStrictEqual(now, after) ? [] : [entry];
  });
}

export function conflictMessage(references: string[]): string {
  return `${references.join(', ')} changed in the live revision after this draft edited it. Discard the draft's edit of that entry, and make it again.`;
}
