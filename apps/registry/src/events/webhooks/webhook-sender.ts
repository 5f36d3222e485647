import { Injectable } from '@nestjs/common';
import type { ChangeEvent } from '#client/schemas';
import { DialError, Dialler } from '#outbound';
import type { Webhook } from '../../platform/database/generated/client.js';
import { signedHeaders } from './signing.js';

export const DEADLINE_SECONDS = 15;
/** How long the previous secret still signs after a rotation, so that a receiver can switch without losing an event. */
const OVERLAP_MS = 24 * 60 * 60 * 1000;

export interface SendResult {
  status?: number;
  retryAfter?: string;
  /** Why there is no status. */
  reason?: string;
  /** Whether the address policy refused the receiver. */
  blocked?: boolean;
}

@Injectable()
export class WebhookSender {
  constructor(private readonly dialler: Dialler) {}

  async send(webhook: Webhook, event: ChangeEvent, at: Date): Promise<SendResult> {
    const body = JSON.stringify(event);
    const headers = {
      'content-type': 'application/json',
      ...signedHeaders(secretsOf(webhook, at), event.id, at, body),
    };
    try {
      const response = await this.dialler.post(webhook.url, { headers, body, deadlineMs: DEADLINE_SECONDS * 1000 });
      return { status: response.status, retryAfter: response.headers['retry-after'] };
    } catch (error) {
      return error instanceof DialError ? { reason: error.reason, blocked: error.blocked } : { reason: 'not_sent' };
    }
  }
}

function secretsOf({ secret, previousSecret, rotatedAt }: Webhook, at: Date): string[] {
  const overlaps = previousSecret && rotatedAt && at.getTime() - rotatedAt.getTime() < OVERLAP_MS;
  return overlaps ? [secret, previousSecret] : [secret];
}
