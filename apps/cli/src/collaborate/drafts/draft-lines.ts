import type { DraftDetail, DraftList } from '#client';
import { conflictMessage, type Fault } from '#manifest';
import { changeLines, strandedLines } from '../../shared/terminal/changes.js';
import { count, shortTime, table } from '../../shared/terminal/layout.js';

export function draftLines({ org_id, name, version, changes, stranded, conflicts }: DraftDetail): string[] {
  return [
    ...changeLines(changes),
    ...strandedLines(stranded),
    ...(conflicts.length > 0 ? [`! ${conflictMessage(conflicts)}`] : []),
    `The draft ${name} of ${org_id} is at version ${version}, with ${count(changes.length, 'change')}. It is not live.`,
  ];
}

export function draftListLines(orgId: string, { drafts }: DraftList): string[] {
  const rows = drafts.map(({ name, revision, updated_at, entries }) => [
    name,
    revision === undefined ? 'open' : `published as ${revision}`,
    shortTime(updated_at),
    entries.join(', ') || '-',
  ]);
  return rows.length > 0 ? table([['DRAFT', 'STATUS', 'EDITED', 'ENTRIES'], ...rows]) : [`${orgId} has no drafts.`];
}

/** Faults without a position, since a draft has no file. */
export function warningLines(faults: Fault[]): string[] {
  return faults.map(({ severity, message, fix }) => `${severity}: ${message} ${fix}`);
}
