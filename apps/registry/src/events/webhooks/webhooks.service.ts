import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type * as api from '#client/schemas';
import { Database, type Transaction } from '../../platform/database/database.js';
import type { Webhook } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { checkOrgId } from '../../platform/http/org-id.js';
import { toPage } from '../../platform/http/paging.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import { DeliveryLog } from './delivery-log.js';
import { DeliveryQueue } from './delivery-queue.js';
import { newSigningSecret } from './signing.js';
import { WebhookDeliverer } from './webhook-deliverer.js';

/** What admins do with webhooks. */
@Injectable()
export class WebhooksService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly deliverer: WebhookDeliverer,
    private readonly queue: DeliveryQueue,
    private readonly log: DeliveryLog,
  ) {}

  create(context: AuditContext, { url, ...choices }: api.WebhookSettings): Promise<api.WebhookWithSecret> {
    for (const orgId of choices.domains) checkOrgId(orgId);
    const id = randomBytes(8).toString('hex');
    const secret = newSigningSecret();
    return this.changes.write(context, async ({ tx, announce }) => {
      const webhook = await tx.webhook.create({ data: { id, url, ...choices, secret, createdBy: context.caller.id } });
      // Only the URL's origin is logged, because chat services put a credential in the path.
      announce({ type: 'webhook.created', subject: id, data: { id, origin: new URL(url).origin, ...choices } });
      return { ...toSummary(webhook), secret };
    });
  }

  async list({ cursor, limit }: api.PageQuery): Promise<api.WebhookList> {
    const rows = await this.database.webhook.findMany({
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
      take: limit + 1,
      ...(cursor && { cursor: { id: cursor }, skip: 1 }),
    });
    const { items, next_cursor } = toPage(rows, limit, ({ id }) => id);
    return { webhooks: items.map(toSummary), next_cursor };
  }

  delete(context: AuditContext, id: string): Promise<void> {
    return this.changes.write(context, async ({ tx, announce }) => {
      await getWebhook(tx, id);
      await tx.webhook.delete({ where: { id } });
      announce({ type: 'webhook.deleted', subject: id, data: { id } });
    });
  }

  rotate(context: AuditContext, id: string): Promise<api.WebhookWithSecret> {
    const secret = newSigningSecret();
    return this.changes.write(context, async ({ tx, announce }) => {
      const webhook = await getWebhook(tx, id);
      await tx.webhook.update({
        where: { id },
        data: { secret, previousSecret: webhook.secret, rotatedAt: new Date() },
      });
      announce({ type: 'webhook.changed', subject: id, data: { id } });
      return { ...toSummary(webhook), secret };
    });
  }

  enable(context: AuditContext, id: string): Promise<api.WebhookSummary> {
    return this.changes.write(context, async ({ tx, announce }) => {
      const { disabledAt } = await getWebhook(tx, id);
      if (disabledAt) announce({ type: 'webhook.changed', subject: id, data: { id } });
      return toSummary(await tx.webhook.update({ where: { id }, data: { disabledAt: null } }));
    });
  }

  async deliveries(id: string, page: api.PageQuery): Promise<api.DeliveryList> {
    await getWebhook(this.database, id);
    return this.log.list(id, page);
  }

  async resend(context: AuditContext, id: string, eventId: string): Promise<void> {
    const webhook = await getWebhook(this.database, id);
    if (webhook.disabledAt) {
      throw new FrontdeskError(
        'webhook_disabled',
        `The receiver answered 410. Run \`frontdesk webhook enable ${id}\` first.`,
      );
    }
    const event = await this.deliverer.eventFor(webhook, eventId);
    if (!event) throw new FrontdeskError('not_found', 'No event that this webhook may receive has this id.');
    await this.changes.write(context, async ({ tx, announce }) => {
      await this.queue.add(tx, [{ webhookId: id, eventId: event.id }]);
      announce({ type: 'webhook.resent', subject: id, data: { id, event_id: event.id } });
    });
  }
}

async function getWebhook(tx: Transaction, id: string): Promise<Webhook> {
  const webhook = await tx.webhook.findUnique({ where: { id } });
  if (webhook) return webhook;
  throw new FrontdeskError('webhook_not_found', 'No webhook has this id. `frontdesk webhook list` shows them.');
}

function toSummary({ id, url, types, domains, scopes, groups, ...webhook }: Webhook): api.WebhookSummary {
  return {
    id,
    url,
    types,
    domains,
    scopes,
    groups,
    created_by: webhook.createdBy,
    created_at: webhook.createdAt.toISOString(),
    disabled_at: webhook.disabledAt?.toISOString(),
  };
}
