import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Caller } from '#manifest';
import type { AuditContext } from '../../platform/http/audit-context.js';

/** For the audit event of a write that no request asked for. The replica's name stands in for an address. */
export function systemContext(caller: Caller, action: string, orgId?: string): AuditContext {
  return { caller, action, orgId, address: hostname(), requestId: randomUUID() };
}
