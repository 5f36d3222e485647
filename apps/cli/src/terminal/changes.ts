import type { Stranded } from '#client';
import type { Change } from '#manifest';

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
