import { isDeepStrictEqual } from 'node:util';
import { EditError, type EntryEdit, type Fields, toolsIn } from './edit.js';

/** The states that an entry or a tool went through, oldest first. */
type States = (Fields | undefined)[];

/**
 * What the file should say of an entry: what it says now, with the keys that the edits changed.
 * The file may already have any number of the edits, but a value that none of them knew is a conflict.
 */
export function wantedFields(now: Fields | undefined, edits: EntryEdit[]): Fields | undefined {
  const states = edits.flatMap(({ before, after }) => [before, after]);
  return merge(now, states, edits[0]!.entry, true);
}

/** Tools and requirements mean the same in any order. */
export function isSame(a: Fields | undefined, b: Fields | undefined): boolean {
  const unordered = (fields: Fields | undefined): unknown =>
    fields && { ...fields, tools: fields.tools && toolsIn(fields), requires: new Set(fields.requires as string[]) };
  return isDeepStrictEqual(unordered(a), unordered(b));
}

function merge(now: Fields | undefined, states: States, label: string, isEntry: boolean): Fields | undefined {
  const last = states.at(-1);
  if (states.every((state) => isDeepStrictEqual(state, last))) return now;
  if (!last) return undefined;
  if (!now) {
    if (states.includes(undefined)) return last;
    throw new EditError('draft_conflict', `The draft changes ${label}, which the file does not publish.`);
  }
  const wanted = new Map(Object.entries(now));
  for (const key of new Set(states.flatMap((state) => Object.keys(state ?? {})))) {
    const values = states.map((state) => state?.[key]);
    if (values.every((value) => isDeepStrictEqual(value, last[key]))) continue;
    // A description that the file lacks came from the entry's own files.
    const isKnown = values.some((value) => isDeepStrictEqual(value, now[key])) || (key === 'description' && !now[key]);
    if (isEntry && key === 'tools' && last.tools) wanted.set(key, mergeTools(now, states, label));
    else if (isKnown) wanted.set(key, last[key]);
    else {
      const message = `The file and the draft have each changed "${key}" of ${label}. Settle it in the file first.`;
      throw new EditError('draft_conflict', message);
    }
  }
  return Object.fromEntries([...wanted].filter(([, value]) => value !== undefined));
}

function mergeTools(now: Fields, states: States, label: string): Fields[] {
  const [present, earlier] = [toolsIn(now), states.map(toolsIn)];
  const names = new Set([present, ...earlier].flatMap((tools) => [...tools.keys()]));
  return [...names].flatMap((name) => {
    const own = earlier.map((tools) => tools.get(name));
    const tool = merge(present.get(name), own, `the tool "${name}" of ${label}`, false);
    return tool ? [tool] : [];
  });
}
