import { z } from 'zod';
import { label, scope } from '#client/schemas';

export const GRANT_SELECTORS = ['san', 'subject', 'client_id', 'group'] as const;

/** A `*` stands for the rest of a URI's path, or for the first label of a DNS name, and never for part of either. */
const sanPattern = z
  .string()
  .regex(/^([^*]+|[^*]+:\/\/[^*]+\/\*|\*\.[^*/]+)$/, 'may have a * only as in spiffe://corp/ns/a/* or *.example.com');

function listOf(item: z.ZodString): z.ZodDefault<z.ZodType<string[]>> {
  return z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(item)).default([]);
}

export const grantsSchema = z.array(
  z
    .strictObject({
      san: sanPattern
        .optional()
        .describe("Matches a certificate's name. `/*` stands for the rest of a URI's path, and `*.` for one DNS label"),
      issuer: z
        .string()
        .optional()
        .describe('Alone, matches all its tokens. With several issuers, the next three need it'),
      subject: z.string().optional().describe("Matches a token's subject"),
      client_id: z.string().optional().describe("Matches a token's client"),
      group: z.string().optional().describe("Matches one of a token's groups"),
      scopes: listOf(scope).describe('The scopes to give'),
      groups: listOf(label).describe('The groups to give'),
    })
    .refine(
      (grant) =>
        GRANT_SELECTORS.filter((key) => grant[key] !== undefined).length + (grant.san && grant.issuer ? 1 : 0) <= 1,
      'must name only one of san, subject, client_id and group, and no issuer with san',
    )
    .refine(
      (grant) => grant.issuer !== undefined || GRANT_SELECTORS.some((key) => grant[key] !== undefined),
      'must say whom it is for: san, issuer, subject, client_id or group',
    ),
);

export type Grant = z.output<typeof grantsSchema>[number];

/** Subjects and groups mean something only within one issuer, so a grant must leave no doubt about which. */
export function checkGrantIssuers(
  config: { issuers: { issuer: string }[]; grants: Grant[] },
  context: z.RefinementCtx,
): void {
  for (const [index, grant] of config.grants.entries()) {
    const candidates = config.issuers.filter(({ issuer }) => issuer === (grant.issuer ?? issuer));
    if (grant.san !== undefined || candidates.length === 1) continue;
    context.addIssue({ code: 'custom', path: ['grants', index, 'issuer'], message: 'must name one of the issuers' });
  }
}
