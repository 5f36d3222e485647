import { z } from 'zod';
import { type GrantedRights, label, scope } from '#client/schemas';
import type { VerifiedToken } from '../oauth/verified-token.js';

const SELECTORS = ['san', 'subject', 'client_id', 'group'] as const;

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
      san: sanPattern.optional(),
      issuer: z.string().optional(),
      subject: z.string().optional(),
      client_id: z.string().optional(),
      group: z.string().optional(),
      scopes: listOf(scope),
      groups: listOf(label),
    })
    .refine(
      (grant) => SELECTORS.filter((key) => grant[key] !== undefined).length + (grant.san && grant.issuer ? 1 : 0) <= 1,
      'must name only one of san, subject, client_id and group, and no issuer with san',
    )
    .refine(
      (grant) => grant.issuer !== undefined || SELECTORS.some((key) => grant[key] !== undefined),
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

export function rightsOfCertificate(grants: Grant[], names: readonly string[]): GrantedRights[] {
  return rightsFrom(grants, ({ san }) => san !== undefined && names.some((name) => matchesSan(san, name)));
}

/** Only for tokens of configured issuers: a grant that names no issuer means the only one of those. */
export function rightsOfToken(grants: Grant[], token: VerifiedToken): GrantedRights[] {
  const groups = token.rights.flatMap((rights) => rights.groups);
  return rightsFrom(
    grants,
    ({ san, issuer = token.issuer, subject = token.subject, client_id = token.clientId, group }) =>
      san === undefined &&
      issuer === token.issuer &&
      subject === token.subject &&
      client_id === token.clientId &&
      (group === undefined || groups.includes(group)),
  );
}

function rightsFrom(grants: Grant[], applies: (grant: Grant) => boolean): GrantedRights[] {
  return grants.flatMap((grant, index) => {
    if (!applies(grant)) return [];
    const key = SELECTORS.find((name) => grant[name] !== undefined) ?? 'issuer';
    return [{ rule: `grants[${index}], for ${key} ${grant[key]}`, scopes: grant.scopes, groups: grant.groups }];
  });
}

function matchesSan(pattern: string, name: string): boolean {
  if (pattern.endsWith('/*')) return name.length >= pattern.length && name.startsWith(pattern.slice(0, -1));
  if (pattern.includes(':')) return name === pattern;
  const host = name.toLowerCase();
  return pattern.toLowerCase() === (pattern.startsWith('*.') ? host.replace(/^[\w-]+\./, '*.') : host);
}
