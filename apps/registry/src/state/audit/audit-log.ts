import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { AuditEvent, AuditList, AuditQuery } from '#client/schemas';
import { Database } from '../../platform/database/database.js';
import type { AuditEvent as AuditRow, Prisma } from '../../platform/database/generated/client.js';
import { isOutage } from '../../platform/database/outage.js';
import type { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { toPage } from '../../platform/http/paging.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { auditRow } from './audit-row.js';

const MAX_PENDING = 10_000;
const BATCH_SIZE = 500;
const RETRY_MS = 2000;

/** Lists the audit log, and records refusals. A write that succeeds is recorded in its own transaction. */
@Injectable()
export class AuditLog implements OnModuleDestroy {
  /** Refusals wait here while the database is away, because an outage is itself a reason for refusals. */
  private readonly pending: Prisma.AuditEventCreateManyInput[] = [];
  private readonly retries = setInterval(() => void this.flush(), RETRY_MS).unref();
  private flushing?: Promise<void>;

  constructor(
    private readonly database: Database,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  /** Keeps only the code, because a message can quote the upload. */
  refused(context: AuditContext, { code, details }: FrontdeskError): void {
    if (context.recorded || details.repeated) return;
    if (this.pending.length < MAX_PENDING) this.pending.push(auditRow(context, { outcome: 'refused', code }));
    if (this.pending.length === 1) void this.flush();
  }

  async list({ cursor, limit, outcome }: AuditQuery, orgId?: string): Promise<AuditList> {
    await this.flush();
    const rows = await this.database.auditEvent.findMany({
      where: { orgId, outcome, id: { lt: cursor === undefined ? undefined : BigInt(cursor) } },
      orderBy: { id: 'desc' },
      take: limit + 1,
    });
    const { items, next_cursor } = toPage(rows, limit, (row) => String(row.id));
    return { events: items.map(toEvent), next_cursor };
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.retries);
    await this.flush();
  }

  private flush(): Promise<void> {
    return (this.flushing ??= this.storePending().finally(() => (this.flushing = undefined)));
  }

  private async storePending(): Promise<void> {
    while (this.pending.length > 0) {
      const batch = this.pending.slice(0, BATCH_SIZE);
      try {
        await this.database.auditEvent.createMany({ data: batch });
      } catch (error) {
        if (isOutage(error)) return;
        this.log.error({ err: error, events: batch }, 'Cannot store audit events');
      }
      this.pending.splice(0, batch.length);
    }
  }
}

function toEvent(row: AuditRow): AuditEvent {
  return {
    at: row.at.toISOString(),
    caller: row.caller,
    address: row.address,
    action: row.action,
    org_id: row.orgId ?? undefined,
    outcome: row.outcome as AuditEvent['outcome'],
    code: row.code ?? undefined,
    detail: row.detail as AuditEvent['detail'],
    request_id: row.requestId,
  };
}
