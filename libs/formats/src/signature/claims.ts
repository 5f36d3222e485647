import { z } from 'zod';

export const SIGNATURE_TYPE = 'agent-capabilities+jws';

/** Up to the year 9999, so that it always makes a date. */
const seconds = z.int().min(0).max(253_402_300_799);

export const claimsSchema = z.object({
  iat: seconds,
  exp: seconds.optional(),
  org_id: z.string(),
  hosts: z.array(z.string()),
  /** The host that serves it under `/domains/{org_id}`. */
  registry: z.string().optional(),
  revision: z.int().optional(),
});

/** What a signature says of a document, in its protected header. */
export type Claims = z.output<typeof claimsSchema>;
