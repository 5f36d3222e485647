import { type LoggedChange, orgIdOf } from '../../state/change-log/change.js';

/** The domains that an event belongs to, for filters. The first is its `org_id`. */
export function domainsOf(change: Pick<LoggedChange, 'type' | 'subject'> & { data?: unknown }): string[] {
  if (change.type === 'peer.status') return [];
  if (change.type !== 'proposal.changed' && change.type !== 'conversation.changed') return [orgIdOf(change)];
  const { from, to } = change.data as { from: string; to: string };
  return [to, from];
}
