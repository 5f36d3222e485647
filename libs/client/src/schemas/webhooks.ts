import { z } from 'zod';
import { EVENT_TYPES } from './changes.js';
import { label, nextCursor, timestamp } from './common.js';
import { scope } from './tokens.js';

const receiverUrl = z
  .url({ protocol: /^https?$/, error: 'must be an http or https URL' })
  .max(2000)
  .regex(/^[!-~]+$/, 'must be printable ASCII with no spaces')
  .refine((text) => {
    const url = URL.parse(text);
    return !url?.username && !url?.password;
  }, 'must not hold a user name or a password');

export const newWebhook = z.strictObject({
  url: receiverUrl,
  types: z
    .array(z.enum(EVENT_TYPES))
    .min(1)
    .max(100)
    .default([...EVENT_TYPES]),
  domains: z.array(label).max(1000).default([]).describe('Org ids. None stands for every domain.'),
  scopes: z.array(scope).max(100).default([]).describe('The receiver hears what a caller with these and `groups` sees'),
  groups: z.array(label).max(100).default([]),
});
export type NewWebhook = z.input<typeof newWebhook>;
export type WebhookSettings = z.output<typeof newWebhook>;

export const webhookSummary = z.object({
  id: z.string(),
  url: z.string(),
  types: z.array(z.string()),
  domains: z.array(z.string()),
  scopes: z.array(z.string()),
  groups: z.array(z.string()),
  created_by: z.string(),
  created_at: timestamp,
  disabled_at: timestamp.optional().describe('When the receiver answered 410'),
});
export type WebhookSummary = z.output<typeof webhookSummary>;

export const webhookWithSecret = webhookSummary.extend({ secret: z.string().describe('It is shown only once') });
export type WebhookWithSecret = z.output<typeof webhookWithSecret>;

export const webhookList = z.object({ webhooks: z.array(webhookSummary), next_cursor: nextCursor });
export type WebhookList = z.output<typeof webhookList>;

export const delivery = z.object({
  event_id: z.string().describe('Sent as `webhook-id`'),
  type: z.string(),
  org_id: z.string(),
  attempt: z.int(),
  at: timestamp,
  outcome: z.enum(['delivered', 'retrying', 'failed']),
  status: z.int().optional().describe("The receiver's HTTP status"),
  reason: z.string().optional().describe('Why there was no answer'),
  duration_ms: z.int(),
  retry_at: timestamp.optional(),
});
export type Delivery = z.output<typeof delivery>;

export const deliveryList = z.object({
  deliveries: z.array(delivery).describe('Newest first'),
  next_cursor: nextCursor,
});
export type DeliveryList = z.output<typeof deliveryList>;

export const redelivery = z.strictObject({ event_id: z.guid() });
export type Redelivery = z.output<typeof redelivery>;
