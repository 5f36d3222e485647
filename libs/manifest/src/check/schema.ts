import { z } from 'zod';
import { LIMITS } from '../limits.js';
import { VISIBILITIES } from '../model/manifest.js';
import type { Visibility } from '../model/manifest.js';
import { isOrgId, normalizeHost, ORG_ID_RULE } from '../names.js';
import type { Problem } from '../report.js';
import { hasCredentials, isEndpoint } from './addresses.js';

// The rule for every key that holds text or a list of texts. The compiler checks with these, and the editors' JSON
// Schema is built from them. A message completes a sentence that starts with the key.

export function rule(
  code: string,
  message: string,
  fix: string,
): { error: string; params: Omit<Problem, 'message'>; abort: true } {
  return { error: message, params: { code, fix }, abort: true };
}

/** Postgres can store neither NUL nor half a surrogate pair. */
export function isStorable(value: string): boolean {
  return !value.includes('\0') && value.isWellFormed();
}

// The compiler passes every scalar as it is spelt. Numbers and booleans are listed for editors, which do not.
const scalar = z.union([z.string(), z.number(), z.boolean()], { error: 'must be text' });

export const text = scalar
  .transform(String)
  .refine(isStorable, rule('invalid_text', 'holds a NUL character or half a surrogate pair', 'Remove it.'));

export const line = text
  .transform((value) => value.trim())
  .refine(
    (value) => !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(value),
    rule('invalid_text', 'holds a line break or another control character', 'Remove it.'),
  );

export const name = line
  .refine((value) => value !== '', rule('name_missing', 'is empty', 'Give it a name.'))
  .refine(
    (value) => value.length <= LIMITS.nameLength,
    rule('invalid_name', `is longer than the limit of ${LIMITS.nameLength} characters`, 'Shorten it.'),
  );

export const reference = line;

const orgId = line.refine(isOrgId, rule('invalid_org_id', 'is not a valid org id', `Use ${ORG_ID_RULE}.`));

const host = line
  .transform((value) => normalizeHost(value) ?? '')
  .refine(
    (value) => value !== '',
    rule(
      'invalid_host',
      'holds something that is not a host name',
      'Write it like api.example.com, with no scheme or path.',
    ),
  );

export const endpoint = line
  .refine(
    (value) => !hasCredentials(value),
    rule('endpoint_credentials', 'holds a credential', 'Remove it, and name the method in "auth_required".'),
  )
  .refine(
    isEndpoint,
    rule(
      'invalid_endpoint',
      'is not a server address',
      'Write a URL that starts with https://, http://, grpcs:// or grpc://.',
    ),
  );

export const authMethod = line
  .transform((value) => value.toLowerCase())
  .refine(
    (value) => value !== 'true' && value !== 'yes',
    rule('invalid_value', 'does not say which method', 'Name it, as in "auth_required: [oauth2]".'),
  );

export const NO_AUTH = new Set(['none', 'false', 'no']);

const ANY_LEVEL_IN_ANY_CASE = VISIBILITIES.join('|').replace(
  /[a-z]/g,
  (letter) => `[${letter}${letter.toUpperCase()}]`,
);

export const visibility = z
  .string({ error: 'must be one word' })
  .transform((value) => value.trim().toLowerCase() as Visibility)
  .refine(
    (value) => VISIBILITIES.includes(value),
    rule('invalid_visibility', 'is not one of the four levels', 'Use public, internal, restricted or private.'),
  )
  .meta({ pattern: `^(${ANY_LEVEL_IN_ANY_CASE})$`, examples: [...VISIBILITIES] });

// Converters from YAML to JSON write a date as midnight.
export const date = line
  .transform((value) => value.replace(/[T ]00:00:00(?:\.0+)?(?:Z|\+00:00)?$/, ''))
  .refine(
    (value) => z.regexes.date.test(value),
    rule('invalid_value', 'is not a date', 'Write it as YYYY-MM-DD, such as 2027-01-31.'),
  );

/** One value stands for a list of one. Blanks and repeats are dropped. */
export function listOf(item: z.ZodType<string>): z.ZodType<string[]> {
  return z
    .union([scalar, z.array(scalar.nullable())], { error: 'must be text or a list of texts' })
    .transform((value): unknown[] => [value].flat().map((each) => (String(each ?? '').trim() === '' ? null : each)))
    .pipe(z.array(item.nullable()))
    .transform((items) => [...new Set(items.filter((each) => each !== null))]);
}

export const flag = scalar
  .transform((value) => String(value).trim().toLowerCase())
  .refine(
    (value) => /^(true|yes|on|false|no|off)$/.test(value),
    rule('invalid_value', 'must be true or false', 'Write true or false.'),
  )
  .transform((value) => /^(true|yes|on)$/.test(value));

export const domainFields = {
  org_id: orgId.describe(`The domain's id: ${ORG_ID_RULE}.`),
  hosts: listOf(host).describe('The hosts at which this domain is served.'),
  host: listOf(host).describe('The same as "hosts".'),
  description: text.describe('What the team offers.'),
  contact: text.describe('Where to reach the team.'),
  supported_protocols: listOf(line).describe('Served as written. If absent, the revisions seen on the live servers.'),
};

export const describedFields = {
  description: text.describe('What it does and when to use it.'),
  tags: listOf(line).describe('Words to find it by.'),
  examples: listOf(text).describe('Requests that it can answer.'),
};

export const serverFields = {
  endpoint: endpoint.describe('The http(s):// or grpc(s):// address, without credentials. It is served as written.'),
  fallback_endpoints: listOf(endpoint).describe('Addresses to try when the endpoint is down.'),
  auth_required: listOf(authMethod).describe('How callers authenticate, such as oauth2 or mtls.'),
  scopes: listOf(line).describe('The scopes that the server asks of its callers.'),
  pin: flag.describe("Holds back a change to a tool's description or schema until the team accepts it."),
};

export const annotationFields = {
  readOnlyHint: flag.describe('The tool changes nothing.'),
  destructiveHint: flag.describe('The tool may delete or overwrite. If the server says otherwise, that is drift.'),
  idempotentHint: flag.describe('Repeating a call has no further effect.'),
  openWorldHint: flag.describe('The tool reaches outside systems.'),
};

export const visibleToFields = {
  scopes: listOf(line).describe('A caller with any of these scopes sees it.'),
  groups: listOf(line).describe('A caller in any of these groups sees it.'),
};

export const deprecationFields = {
  reason: text.describe('Why it is going away.'),
  replacement: reference.describe('What to use instead: a reference, or on a tool the name of another tool.'),
  date: date.describe('When it goes away, as YYYY-MM-DD.'),
};

export const searchFields = {
  tool: name.describe('The tool that answers a search.'),
  query_arg: name.describe('The argument that takes the query. The default is "query".'),
};
