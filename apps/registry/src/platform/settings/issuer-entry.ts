import { z } from 'zod';
import { label, scope } from '#client/schemas';
import { isProtected } from './protected-url.js';

/** Asymmetric only: with HMAC, whoever has the public key could sign. */
export const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512'] as const;

const WEEK_SECONDS = 7 * 24 * 3600;

const address = z
  .url({ protocol: /^https?$/, error: 'must be an https URL', abort: true })
  .refine((text) => isProtected(new URL(text)), 'must be https, except on loopback')
  .refine((text) => !/^[^/]*\/\/[^/]*@/.test(text), 'must hold no credentials');

/** It goes into a content security policy, where `*` and `;` have meanings. */
const origin = address.regex(/^https?:\/\/[\w.-]+(?::\d+)?\/?$/, 'must be an origin, such as https://auth.example.com');

function oneOrMore<Item>(item: z.ZodType<Item>, min = 1): z.ZodType<Item[]> {
  return z.preprocess(
    (value) => (Array.isArray(value) || value === undefined ? value : [value]),
    z.array(item).min(min),
  );
}

/** A path is a list of keys, since real claim names hold dots and colons. */
const claimPaths = z.union(
  [label.transform((name) => [[name]]), z.array(z.array(label).min(1)), z.array(label).transform((path) => [path])],
  'must be a claim name, a path such as [realm_access, roles], or a list of paths',
);

const entry = z.strictObject({
  issuer: address.refine((text) => !/[?#]/.test(text), 'must have no query or fragment'),
  preset: z.enum(['keycloak', 'entra', 'okta', 'auth0', 'cognito', 'sap-ias']).optional(),
  audiences: oneOrMore(z.string().min(1)).optional(),
  client_ids: oneOrMore(label).optional(),
  algorithms: oneOrMore(z.enum(ALGORITHMS)).default([...ALGORITHMS]),
  required_claims: z.record(z.string(), oneOrMore(z.union([z.string(), z.number(), z.boolean()]))).default({}),
  claims: z.partialRecord(z.enum(['subject', 'client_id', 'scopes', 'groups', 'roles']), claimPaths).default({}),
  scope_prefix: z.string().default(''),
  allowed_scopes: oneOrMore(z.string().regex(/^[^*\s]+\*?$/, 'may have a * only at its end'), 0).optional(),
  roles: z.record(z.string(), oneOrMore(scope)).default({}),
  workloads_only: z.boolean().default(false),
  jwks_uri: address.optional(),
  ca_file: z.string().optional(),
  token_file: z.string().optional(),
  keys_refresh_seconds: z.number().min(1).max(WEEK_SECONDS).default(300),
  keys_max_age_seconds: z.number().min(1).max(WEEK_SECONDS).default(21_600),
  login: z
    .strictObject({
      client_id: label,
      issuer: address.optional(),
      scopes: oneOrMore(label).default(['openid', 'offline_access', 'catalog:read']),
      parameters: z.record(z.string(), z.string()).default({}),
      redirect_port: z.int().min(1).max(65_535).optional(),
      web_client_id: label.optional(),
      web_origins: oneOrMore(origin).optional(),
    })
    .optional(),
});

/** One item of `issuers`, as the operator wrote it. */
export type IssuerEntry = z.output<typeof entry>;
export type ClaimPaths = Record<keyof IssuerEntry['claims'], string[][]>;

export function issuerEntrySchema(file: z.ZodType<string, string>): z.ZodType<IssuerEntry> {
  return entry.extend({ ca_file: file.optional(), token_file: file.optional() });
}

/** The entry for an issuer that is known only from a trusted publisher's rule. */
export function workloadEntry(issuer: string): IssuerEntry | undefined {
  return entry.safeParse({ issuer, workloads_only: true }).data;
}
