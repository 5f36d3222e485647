import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Caller } from '#manifest';
import type { Attempt } from '../../platform/http/audit-context.js';

/** For the audit event of a write that no request asked for. The replica's name stands in for an address. */
export function ownAttempt(caller: Caller, action: string, orgId: string): Attempt {
  return { caller, action, orgId, address: hostname(), requestId: randomUUID() };
}
