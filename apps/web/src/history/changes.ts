import type { Diff } from '#client';

export type Change = Diff['changes'][number];

/** Only these kinds have parts. Another kind's name may hold a slash of its own, as a scoped package's does. */
const WITH_PART = /^((?:mcp|doc|component):[^/]+|api:[^/@]+)\/?(.*)$/s;
/** Remarks that only repeat the values before and after. */
const RESTATES_VALUES = /^(?:changed|was removed|(?:changed from|was set to) .*)$/s;

/** The entry that a change belongs to, and its tool, page, operation or version, if any. */
export function placeOf({ subject }: Change): { entry: string; part: string } {
  const [, entry = subject, part = ''] = WITH_PART.exec(subject) ?? [];
  return { entry, part };
}

/** By entry, the first `limit` changes. Breaking ones go first, so that no other pushes one out of sight. */
export function groupChanges(changes: Change[], limit: number): [entry: string, changes: Change[]][] {
  const groups = new Map<string, Change[]>();
  for (const change of changes.toSorted((a, b) => Number(b.breaking) - Number(a.breaking)).slice(0, limit)) {
    const { entry } = placeOf(change);
    if (!groups.get(entry)?.push(change)) groups.set(entry, [change]);
  }
  return [...groups];
}

export function hasValues({ before, after }: Change): boolean {
  return before !== undefined || after !== undefined;
}

/** What the summary adds to the change's other fields. Often nothing. */
export function remarkOf(change: Change): string {
  const { type, subject, field, summary } = change;
  const lead = [`${subject}: ${field} `, `${subject}: `, `${subject} was ${type}`].find((start) =>
    summary.startsWith(start),
  );
  const rest = summary.slice(lead?.length).trim();
  return hasValues(change) && RESTATES_VALUES.test(rest) ? '' : rest;
}
