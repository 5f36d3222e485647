import type { Fault } from '../fault.js';
import { quote } from '../report.js';
import type { EntryChange } from './change-entry.js';
import { EditError, type EntryEdit, type Fields, toolsIn } from './edit.js';

/** Refuses a private entry or tool. The compiler would drop it silently, turning the edit into a removal. */
export function refusePrivate({ after: given }: EntryEdit, kept: Fields | undefined, privateEntries: number): void {
  const tools: unknown[] = Object.values(Object(given?.tools) as object);
  const isPrivate = (tool: unknown): boolean => /^\s*private\s*$/i.test(String((tool as Fields | null)?.visibility));
  if (privateEntries > 0 || (kept?.tools && tools.some(isPrivate))) {
    const message =
      'A draft cannot hold anything private, since the registry never stores it. Write it in library.yaml.';
    throw new EditError('request_invalid', message);
  }
  if (given && !kept) throw new EditError('request_invalid', 'The compiler would change this name. Use a plainer one.');
}

/** Warns of keys that the compiler dropped from a change, and of tools that it hides or exposes as a side effect. */
export function warningsAbout(change: EntryChange, edit: EntryEdit, kept: Fields | undefined, file: string): Fault[] {
  const place = { severity: 'warning', file, line: 1, column: 1 } as const;
  const stored = (change.tool === undefined ? kept : toolsIn(kept).get(change.tool)) ?? {};
  const dropped = Object.entries(change.fields ?? {})
    .filter(([key, value]) => value && !(Array.isArray(value) && value.length === 0) && !Object.hasOwn(stored, key))
    .map(([key]) => quote(key));
  const warnings: Fault[] = [];
  if (dropped.length > 0) {
    warnings.push({
      ...place,
      code: 'not_kept',
      message: `The draft does not keep ${dropped.slice(0, 10).join(', ')} as given.`,
      fix: 'Check the spelling. Local paths, credentials and settings of the domain belong in library.yaml.',
    });
  }
  if (change.fields && edit.before && !edit.before.tools && kept?.tools) {
    warnings.push({
      ...place,
      code: 'tools_now_declared',
      message: `${quote(edit.entry)} declared no tools, and from now on only the declared ones are published.`,
      fix: 'Declare its other tools too.',
    });
  }
  if (change.fields && edit.before?.tools && kept && !kept.tools) {
    warnings.push({
      ...place,
      code: 'tools_now_undeclared',
      message: `${quote(edit.entry)} no longer declares tools, so all that a probe finds are published, private ones too.`,
      fix: 'To publish none, set "tools" to [].',
    });
  }
  return warnings;
}
