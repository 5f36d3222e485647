import type { ChangeEvent, EventType } from '#client/schemas';
import { type Caller, type Drift, driftFor, type EntryView, type ServerView } from '#manifest';
import { type LoggedChange, orgIdOf } from '../../state/change-log/change.js';

/** An event's `data` without its `org_id`. Each function here takes the entry from the receiver's view. */
export type EventData<Type extends EventType = EventType> = Type extends EventType
  ? Omit<Extract<ChangeEvent, { type: Type }>['data'], 'org_id'>
  : never;

export function deprecationData(
  entry: EntryView | undefined,
  tool: string | undefined,
): EventData<'entry.deprecated'> | undefined {
  if (!entry) return undefined;
  const tools = entry.kind === 'server' ? entry.tools : [];
  const deprecated = (tool === undefined ? entry : tools.find(({ name }) => name === tool))?.deprecated;
  if (!deprecated) return undefined;
  const { reason, replacement, date } = deprecated;
  return { kind: entry.kind, name: entry.name, tool, reason, replacement, date };
}

interface StatusChange {
  status: ServerView['status'];
  previous: ServerView['status'];
  reason?: string;
  fallback?: string;
}

export function statusData(server: ServerView, change: LoggedChange): EventData<'server.status'> {
  const { status, previous, reason, fallback } = change.data as StatusChange;
  // A fallback that is no longer declared is left out, since it may date from when the server was hidden.
  const fallback_endpoint = server.fallback_endpoints?.find((endpoint) => endpoint === fallback);
  return { server: server.name, status, previous_status: previous, status_reason: reason, fallback_endpoint };
}

/** An event for the members of the domains that it concerns. Each field is named, so that no other can leak. */
export function memberEventData({ type, subject, data }: LoggedChange): EventData {
  const { from, to, status, turn, approval } = data as EventData<'proposal.changed'> &
    EventData<'conversation.changed'> &
    EventData<'approval.changed'>;
  if (type === 'proposal.changed') return { proposal: subject, from, to, status };
  return type === 'conversation.changed' ? { conversation: subject, from, to, turn } : { approval, status };
}

export function driftData(
  caller: Caller,
  server: ServerView,
  change: LoggedChange,
): EventData<'server.drift'> | undefined {
  const visible = (drift: Drift[]): Drift[] =>
    driftFor(caller, orgIdOf(change), server, drift).map(({ type, tool, summary }) => ({ type, tool, summary }));
  const all = change.data as { found: Drift[]; resolved: Drift[] };
  const [found, resolved] = [visible(all.found), visible(all.resolved)];
  return found.length + resolved.length > 0 ? { server: server.name, found, resolved } : undefined;
}
