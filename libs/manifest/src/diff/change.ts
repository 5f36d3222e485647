import { compact } from '../check/fields.js';

const MAX_SHOWN = 100;

export interface Change {
  type: 'added' | 'removed' | 'changed';
  /** `domain`, `host:api.example.com`, an entry such as `mcp:terraform`, or a tool such as `mcp:terraform/plan`. */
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

export function removed(subject: string): Change {
  return { type: 'removed', subject, breaking: true, summary: `${subject} was removed` };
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
