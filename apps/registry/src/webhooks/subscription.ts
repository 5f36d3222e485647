import { type LoggedChange, orgIdOf } from '../changes/change.js';
import type { Webhook } from '../database/generated/client.js';

export function isSubscribed(
  { types, domains }: Pick<Webhook, 'types' | 'domains'>,
  change: Pick<LoggedChange, 'type' | 'subject'>,
): boolean {
  return types.includes(change.type) && (domains.length === 0 || domains.includes(orgIdOf(change)));
}
