import type { Caller, EntryView } from '#manifest';
import { wasRemovedFor, type Notice } from '../../publishing/dependents/notice.js';
import { withQualifiedReplacement, qualifiedReference } from '../../publishing/dependents/outline.js';
import type { LoggedChange } from '../../state/change-log/change.js';
import { deprecationData, type EventData } from './event-data.js';

/** A domain's visible entries by reference, or false if the caller sees nothing of the domain. */
export type VisibleEntries = ReadonlyMap<string, EntryView> | false;

/** Undefined unless the receiver sees the requiring entry, and sees its target or did until this change. */
export function dependencyEventData(
  caller: Caller,
  { type, subject, data }: LoggedChange,
  entriesOf: (orgId: string) => VisibleEntries,
): EventData | undefined {
  const notice = data as Notice;
  const { entry, targetOrgId, targetReference, tool } = notice;
  const requires = qualifiedReference({ org_id: targetOrgId, reference: targetReference });
  const own = entriesOf(subject);
  if (!own || !own.get(entry)?.requires?.includes(requires)) return undefined;

  const theirs = entriesOf(targetOrgId) || new Map<string, EntryView>();
  const target = theirs.get(targetReference);
  if (type === 'dependency.removed') return !target && wasRemovedFor(caller, notice) ? { entry, requires } : undefined;
  if (!target) return undefined;
  if (type !== 'dependency.deprecated') return { entry, requires, status_reason: notice.reason };

  const eventData = deprecationData(target, tool);
  // A tool's replacement is another tool of the same server, so it is not qualified like an entry's reference.
  const local = tool === undefined ? theirs : new Set<string>();
  return eventData && { entry, requires, tool, ...withQualifiedReplacement(eventData, targetOrgId, local) };
}
