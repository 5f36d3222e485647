import { type PageRequest, walkPages } from '../pages.js';
import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** The attempts to deliver events to a webhook. `id` is the webhook's. */
export class DeliveriesResource extends Resource {
  async list(id: string, page: PageRequest = {}): Promise<api.DeliveryList> {
    return this.requests.call('GET', route`/v1/webhooks/${id}/deliveries`, 'deliveries', { query: page });
  }

  /** Newest first. */
  all(id: string): AsyncGenerator<api.Delivery> {
    return walkPages(
      (page) => this.list(id, page),
      (list) => list.deliveries,
    );
  }

  async resend(id: string, eventId: string): Promise<api.Redelivery> {
    return this.requests.call('POST', route`/v1/webhooks/${id}/deliveries`, 'event_id', json({ event_id: eventId }));
  }
}
