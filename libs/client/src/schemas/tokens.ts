import { z } from 'zod';
import { label, nextCursor, timestamp } from './common.js';

// The characters that OAuth allows, which also keeps a scope safe inside `WWW-Authenticate`.
export const scope = z.string().regex(/^[!#-[\]-~]{1,200}$/, 'must be a scope, such as catalog:read');

export const newToken = z.strictObject({
  name: label.describe('Recorded as the author of what the token publishes'),
  scopes: z.array(scope).max(100).default([]),
  groups: z.array(label).max(100).default([]),
  expires_at: timestamp.nullable().optional().describe('By default in 90 days; null for never'),
});
export type NewToken = z.input<typeof newToken>;

export const tokenSummary = z.object({
  id: z.string(),
  name: z.string(),
  scopes: z.array(z.string()),
  groups: z.array(z.string()),
  created_by: z.string(),
  created_at: timestamp,
  expires_at: timestamp.optional(),
  revoked_at: timestamp.optional(),
});
export type TokenSummary = z.output<typeof tokenSummary>;

export const issuedToken = tokenSummary.extend({ token: z.string().describe('The secret. It is shown only once.') });
export type IssuedToken = z.output<typeof issuedToken>;

export const tokenList = z.object({ tokens: z.array(tokenSummary), next_cursor: nextCursor });
export type TokenList = z.output<typeof tokenList>;
