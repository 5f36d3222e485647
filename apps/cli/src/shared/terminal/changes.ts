import type { Diff, Stranded } from '#client';
import type { Change } from '#manifest';
import { count } from './layout.js';

const MARKS = { added: '+', removed: '-', changed: '~' };

export function changeLines(changes: Change[]): string[] {
  return changes.map(({ type, summary, breaking }) => `${MARKS[type]} ${summary}${breaking ? ' (breaking)' : ''}`);
}

export function strandedLines(stranded: Stranded[]): string[] {
  return stranded.map(({ requires, org_id, entry }) => {
    const dependent = org_id ? `${entry ?? 'an entry'} of ${org_id}` : 'an entry of another domain';
    return `! ${dependent} requires ${requires}`;
  });
}

export function diffLines(diff: Diff): string[] {
  return [...changeLines(diff.changes), ...strandedLines(diff.stranded), summaryOf(diff)];
}

function summaryOf({ from, to, changes }: Diff): string {
  const start = from === undefined ? 'from nothing published' : `from revision ${from}`;
  const span = to === undefined ? start : `${start} to revision ${to}`;
  if (changes.length === 0) return `No changes ${span}.`;
  return `${count(changes.length, 'change')} ${span}, ${changes.filter((change) => change.breaking).length} breaking.`;
}
