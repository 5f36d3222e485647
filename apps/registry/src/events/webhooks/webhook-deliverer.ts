import { Inject, Injectable } from '@nestjs/common';
import type { ChangeEvent } from '#client/schemas';
import { Database } from '../../platform/database/database.js';
import type { Webhook } from '../../platform/database/generated/client.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { Metrics } from '../../platform/metrics/metrics.js';
import { EventFilter } from '../feed/event-filter.js';
import { LogReader } from '../feed/log-reader.js';
import { DeliveryLog } from './delivery-log.js';
import { retrySeconds } from './retries.js';
import { isSubscribed } from './subscription.js';
import { WebhookSender } from './webhook-sender.js';

const GONE = 410;
const OUTCOMES = ['delivered', 'retrying', 'failed'] as const;

export interface DeliveryAttempt {
  webhookId: string;
  eventId: string;
  /** Counted from 1. */
  attempt: number;
}

/** Makes one attempt at one delivery. */
@Injectable()
export class WebhookDeliverer {
  private readonly count: (outcome: (typeof OUTCOMES)[number]) => void;

  constructor(
    private readonly database: Database,
    private readonly changes: LogReader,
    private readonly filter: EventFilter,
    private readonly sender: WebhookSender,
    private readonly deliveries: DeliveryLog,
    @Inject(LOGGER) private readonly log: Logger,
    metrics: Metrics,
  ) {
    this.count = metrics.counter('frontdesk_webhook_deliveries_total', 'Attempts to deliver', 'outcome', OUTCOMES);
  }

  /** The event as the webhook may see it now. Each attempt asks again, so a retry reveals nothing hidden since. */
  async eventFor(webhook: Webhook, eventId: string): Promise<ChangeEvent | undefined> {
    const change = await this.changes.find(eventId);
    if (!change || !isSubscribed(webhook, change)) return undefined;
    return this.filter.eventFor(
      { id: `webhook:${webhook.id}`, scopes: webhook.scopes, groups: webhook.groups },
      change,
    );
  }

  /** Returns the seconds until the next attempt, if there is to be one. */
  async deliver({ webhookId, eventId, attempt }: DeliveryAttempt): Promise<number | undefined> {
    const webhook = await this.database.webhook.findUnique({ where: { id: webhookId, disabledAt: null } });
    const event = webhook && (await this.eventFor(webhook, eventId));
    if (!event) return undefined;

    const at = new Date();
    const { status, retryAfter, reason, blocked } = await this.sender.send(webhook, event, at);
    const now = new Date();
    const delivered = status !== undefined && status >= 200 && status < 300;
    const wait = delivered || blocked || status === GONE ? undefined : retrySeconds(attempt, retryAfter, now);
    const outcome = delivered ? 'delivered' : wait === undefined ? 'failed' : 'retrying';
    this.count(outcome);
    if (status === GONE)
      await this.database.webhook.updateMany({ where: { id: webhookId }, data: { disabledAt: now } });
    if (outcome === 'failed') {
      this.log.warn({ webhook: webhookId, event: eventId, status, reason }, 'Gave up on a webhook delivery');
    }
    await this.deliveries.add(webhookId, {
      event_id: eventId,
      type: event.type,
      org_id: event.data.org_id,
      attempt,
      at: at.toISOString(),
      outcome,
      status,
      reason,
      duration_ms: now.getTime() - at.getTime(),
      retry_at: wait === undefined ? undefined : new Date(now.getTime() + wait * 1000).toISOString(),
    });
    return wait;
  }
}
