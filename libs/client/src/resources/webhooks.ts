import { type PageRequest, walkPages } from '../pages.js';
import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** Subscriptions to the change log. */
export class WebhooksResource extends Resource {
  async list(page: PageRequest = {}): Promise<api.WebhookList> {
    return this.requests.call('GET', '/v1/webhooks', 'webhooks', { query: page });
  }

  all(): AsyncGenerator<api.WebhookSummary> {
    return walkPages(
      (page) => this.list(page),
      (list) => list.webhooks,
    );
  }

  async create(webhook: api.NewWebhook): Promise<api.WebhookWithSecret> {
    return this.requests.call('POST', '/v1/webhooks', 'secret', json(webhook));
  }

  async delete(id: string): Promise<void> {
    return this.requests.remove(route`/v1/webhooks/${id}`);
  }

  async rotateSecret(id: string): Promise<api.WebhookWithSecret> {
    return this.requests.call('POST', route`/v1/webhooks/${id}/rotate`, 'secret');
  }

  async enable(id: string): Promise<api.WebhookSummary> {
    return this.requests.call('POST', route`/v1/webhooks/${id}/enable`, 'types');
  }
}
