import type { Caller } from '#manifest';
import type { AuditContext } from '../../platform/http/audit-context.js';

/** Does for a tool what `@Access('member')` and `@Writes` do for a route. */
export interface MemberAccess {
  read<R>(orgId: string, work: (caller: Caller) => R | Promise<R>): Promise<R>;
  write<R>(orgId: string, action: string, work: (context: AuditContext) => Promise<R>): Promise<R>;
}
