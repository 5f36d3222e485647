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
  issuer: address
    .refine((text) => !/[?#]/.test(text), 'must have no query or fragment')
    .describe('Exactly as in `iss`; https, except on loopback'),
  preset: z
    .enum(['keycloak', 'entra', 'okta', 'auth0', 'cognito', 'sap-ias'])
    .optional()
    .describe("A vendor's claim layout"),
  audiences: oneOrMore(z.string().min(1))
    .optional()
    .describe('`aud` must hold one. Needed unless `client_ids` or `workloads_only` is set'),
  client_ids: oneOrMore(label).optional().describe("Accepts only these clients' tokens"),
  algorithms: oneOrMore(z.enum(ALGORITHMS))
    .default([...ALGORITHMS])
    .describe('The signing algorithms to accept'),
  required_claims: z
    .record(z.string(), oneOrMore(z.union([z.string(), z.number(), z.boolean()])))
    .default({})
    .describe('Top-level claims, each with its allowed values'),
  claims: z
    .partialRecord(z.enum(['subject', 'client_id', 'scopes', 'groups', 'roles']), claimPaths)
    .default({})
    .describe(
      'Where `subject`, `client_id`, `scopes`, `groups` and `roles` are: a name, a path such as `[realm_access, roles]`, or a list of paths',
    ),
  scope_prefix: z.string().default('').describe('Only scopes with this prefix count, and they lose it'),
  allowed_scopes: oneOrMore(z.string().regex(/^[^*\s]+\*?$/, 'may have a * only at its end'), 0)
    .optional()
    .describe('What scope claims may give, such as `publish:*`. It does not limit roles or grants'),
  roles: z.record(z.string(), oneOrMore(scope)).default({}).describe('The scopes that each role gives'),
  workloads_only: z
    .boolean()
    .default(false)
    .describe('Only trusted publishers and grants give rights, and the audience defaults to the public URL'),
  jwks_uri: address.optional().describe('Where the keys are, if not found by discovery'),
  ca_file: z.string().optional(),
  token_file: z.string().optional(),
  keys_refresh_seconds: z
    .number()
    .min(1)
    .max(WEEK_SECONDS)
    .default(300)
    .describe('How often keys are fetched, and so how long a withdrawn key still works'),
  keys_max_age_seconds: z
    .number()
    .min(1)
    .max(WEEK_SECONDS)
    .default(21_600)
    .describe('How long the last good keys serve while the issuer is down'),
  login: z
    .strictObject({
      client_id: label.describe('The public client'),
      issuer: address.optional().describe("Where to log in, if elsewhere, such as Entra's v2 endpoint for v1 tokens"),
      scopes: oneOrMore(label)
        .default(['openid', 'offline_access', 'catalog:read'])
        .describe(
          'As the issuer spells them. Entra takes `api://frontdesk/.default`, and Cognito has no `offline_access`',
        ),
      parameters: z.record(z.string(), z.string()).default({}).describe('Added to the authorization request'),
      redirect_port: z.int().min(1).max(65_535).optional().describe('For an issuer that wants the port registered'),
      web_client_id: label.optional().describe('A separate client for the web catalog'),
      web_origins: oneOrMore(origin).optional().describe('Other origins of the issuer that the web catalog may call'),
    })
    .optional()
    .describe('Lets people sign in from the CLI and the web catalog'),
});

/** One item of `issuers`, as the operator wrote it. */
export type IssuerEntry = z.output<typeof entry>;
export type ClaimPaths = Record<keyof IssuerEntry['claims'], string[][]>;

export function issuerEntrySchema(file: z.ZodType<string, string>): z.ZodType<IssuerEntry> {
  return entry.extend({
    ca_file: file.optional().describe('Trust roots for fetching the keys'),
    token_file: file.optional().describe('A bearer token for fetching the keys'),
  });
}

/** The entry for an issuer that is known only from a trusted publisher's rule. */
export function workloadEntry(issuer: string): IssuerEntry | undefined {
  return entry.safeParse({ issuer, workloads_only: true }).data;
}
