import type { Webhook } from '../../platform/database/generated/client.js';
import { domainsOf } from '../feed/event-domains.js';

export function isSubscribed(
  { types, domains }: Pick<Webhook, 'types' | 'domains'>,
  change: Parameters<typeof domainsOf>[0],
): boolean {
  if (!types.includes(change.type)) return false;
  return domains.length === 0 || domainsOf(change).some((orgId) => domains.includes(orgId));
}
