import { compact } from '../values.js';

const MAX_SHOWN = 100;
const MAX_LISTED = 50;
const MAX_NAMED = 3;

export interface Change {
  type: 'added' | 'removed' | 'changed';
  /** `domain`, `host:api.example.com`, an entry such as `mcp:terraform`, or a part such as `mcp:terraform/plan`. */
  subject: string;
  field?: string;
  before?: unknown;
  after?: unknown;
  breaking: boolean;
  /** One readable line, which names the subject. */
  summary: string;
}

export function added(subject: string): Change {
  return { type: 'added', subject, breaking: false, summary: `${subject} was added` };
}

export function removed(subject: string, breaking = true): Change {
  return { type: 'removed', subject, breaking, summary: `${subject} was removed` };
}

/** `what` completes a sentence that starts with the field. */
export function changed(
  subject: string,
  field: string,
  [before, after]: [unknown, unknown],
  breaking = false,
  what = describe(before, after),
): Change {
  return compact({ type: 'changed', subject, field, before, after, breaking, summary: `${subject}: ${field} ${what}` });
}

/** The items of `list` that `other` lacks. */
export function missingFrom(other: readonly string[] = [], list: readonly string[] = []): string[] {
  const present = new Set(other);
  return list.filter((item) => !present.has(item));
}

/** Says what a set gained and lost. */
export function describeSets(before: readonly string[] | undefined, after: readonly string[] | undefined): string {
  const sides = { gained: missingFrom(before, after), lost: missingFrom(after, before) };
  return Object.entries(sides)
    .flatMap(([verb, items]) => (items.length > 0 ? [`${verb} ${oneLine(items.join(', '))}`] : []))
    .join(' and ');
}

export function oneLine(text: string): string {
  const short = text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN).toWellFormed()}…` : text;
  return short.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

function describe(before: unknown, after: unknown): string {
  if (after === undefined) return 'was removed';
  const show = (value: unknown): string => oneLine(JSON.stringify(value));
  return before === undefined ? `was set to ${show(after)}` : `changed from ${show(before)} to ${show(after)}`;
}

/** The first few changes, and one that counts the rest. `what` completes "7 more …". */
export function capped(subject: string, field: string, what: string, changes: Change[]): Change[] {
  if (changes.length <= MAX_LISTED) return changes;
  // Breaking ones first, so that no other change pushes one out of sight.
  const ordered = changes.toSorted((a, b) => Number(b.breaking) - Number(a.breaking));
  const rest = ordered.slice(MAX_LISTED);
  const summary = `${subject}: ${rest.length} more ${what}`;
  return [...ordered.slice(0, MAX_LISTED), { type: 'changed', subject, field, breaking: rest[0]!.breaking, summary }];
}

/** Such as "a, b, c and 4 more". */
export function someOf(names: string[]): string {
  const shown = names.slice(0, MAX_NAMED).map(oneLine).join(', ');
  return names.length > MAX_NAMED ? `${shown} and ${names.length - MAX_NAMED} more` : shown;
}
