import { z } from 'zod';
import { timestamp } from './common.js';

export const credentialType = z.enum(['api_token', 'oauth', 'certificate']);

export const grantedRights = z.object({
  rule: z.string().describe('What gave these, in words'),
  scopes: z.array(z.string()),
  groups: z.array(z.string()),
});
export type GrantedRights = z.output<typeof grantedRights>;

export const whoami = z.object({
  id: z.string(),
  scopes: z.array(z.string()),
  groups: z.array(z.string()),
  credentials: z.array(z.object({ type: credentialType, id: z.string(), expires_at: timestamp.optional() })),
  rules: z.array(grantedRights),
});
export type Whoami = z.output<typeof whoami>;
