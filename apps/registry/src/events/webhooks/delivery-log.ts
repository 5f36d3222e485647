import { Injectable } from '@nestjs/common';
import type { Delivery, DeliveryList, PageQuery } from '#client/schemas';
import { Database } from '../../platform/database/database.js';
import type { WebhookDelivery } from '../../platform/database/generated/client.js';
import { toPage } from '../../platform/http/paging.js';

export const KEPT_DELIVERIES = 1000;

/** Each webhook's newest attempts. */
@Injectable()
export class DeliveryLog {
  constructor(private readonly database: Database) {}

  async add(webhookId: string, delivery: Delivery): Promise<void> {
    const { event_id, type, org_id, attempt, at, outcome, status, reason, duration_ms, retry_at } = delivery;
    // The insert selects from `webhooks`, because the webhook may have been deleted while its receiver was answering.
    await this.database.$executeRaw`
      INSERT INTO webhook_deliveries
        (webhook_id, event_id, type, org_id, attempt, at, outcome, status, reason, duration_ms, retry_at)
      SELECT id, ${event_id}::uuid, ${type}, ${org_id}, ${attempt}::int, ${at}::timestamptz, ${outcome},
        ${status ?? null}::int, ${reason ?? null}, ${duration_ms}::int, ${retry_at ?? null}::timestamptz
      FROM webhooks WHERE id = ${webhookId} FOR KEY SHARE`;
    await this.database.$executeRaw`
      DELETE FROM webhook_deliveries WHERE webhook_id = ${webhookId} AND id <= (
        SELECT id FROM webhook_deliveries WHERE webhook_id = ${webhookId}
        ORDER BY id DESC OFFSET ${KEPT_DELIVERIES} LIMIT 1)`;
  }

  async list(webhookId: string, { cursor, limit }: PageQuery): Promise<DeliveryList> {
    const rows = await this.database.webhookDelivery.findMany({
      where: { webhookId, ...(cursor && { id: { lt: BigInt(cursor) } }) },
      orderBy: { id: 'desc' },
      take: limit + 1,
    });
    const { items, next_cursor } = toPage(rows, limit, ({ id }) => String(id));
    return { deliveries: items.map(toDelivery), next_cursor };
  }
}

function toDelivery(row: WebhookDelivery): Delivery {
  return {
    event_id: row.eventId,
    type: row.type,
    org_id: row.orgId,
    attempt: row.attempt,
    at: row.at.toISOString(),
    outcome: row.outcome as Delivery['outcome'],
    status: row.status ?? undefined,
    reason: row.reason ?? undefined,
    duration_ms: row.durationMs,
    retry_at: row.retryAt?.toISOString(),
  };
}
