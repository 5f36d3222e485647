import { z } from 'zod';
import { timestamp } from './common.js';

const DAY_SECONDS = 24 * 60 * 60;
const seconds = z
  .int()
  .min(0)
  .max(365 * DAY_SECONDS);

export const keyRotation = z.strictObject({
  after_seconds: seconds.default(DAY_SECONDS).describe('How long the new key is published before it signs'),
  keep_seconds: seconds.default(7 * DAY_SECONDS).describe('How long the old key is published after that'),
});
export type KeyRotation = z.input<typeof keyRotation>;

export const keySummary = z.object({
  id: z.string().describe('Its RFC 7638 thumbprint, and the `kid` of its signatures'),
  state: z.enum(['previous', 'signing', 'next']),
  created_at: timestamp,
  signs_from: timestamp,
  published_until: timestamp.optional(),
  public_key: z.record(z.string(), z.string()).describe('A JWK'),
});
export type KeySummary = z.output<typeof keySummary>;

export const keyList = z.object({ keys: z.array(keySummary) });
export type KeyList = z.output<typeof keyList>;
