import { z } from 'zod';
import { isLoopback } from '#client';
import { isUrl } from '#manifest/is-url';

/** The protocol and the transport set these. */
const OWN_HEADERS = /^(?:host|connection|upgrade|accept(?:-encoding)?|content-.*|transfer-encoding|mcp-.*)$/i;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const SOURCE = 'must be { env: VARIABLE } or { file: PATH }';

const text = z
  .string({ error: ({ input }) => (input === undefined ? 'is missing' : 'must be text') })
  .trim()
  .min(1, 'is empty');

function map<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: ({ code }) => (code === 'unrecognized_keys' ? `has a key other than ${keys}` : `must be a map of ${keys}`),
  });
}

const fromVariable = z.strictObject(
  { env: text.regex(/^[a-z_]\w*$/i, "must be a variable's name, with no $") },
  SOURCE,
);
const fromFile = z.strictObject({ file: text }, SOURCE);
const secret = z.union([fromVariable, fromFile], SOURCE);
export type Secret = z.output<typeof secret>;

const literal = text.refine(
  (value) => !/\$\{|^(?:\w+ )?\$[A-Z_]+$/.test(value),
  'is not expanded, so write { env: VARIABLE }',
);

export function isEncrypted({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
}

/** The user's credentials for one origin. No message quotes a value, since any may be a secret. */
export const serverCredentials = map({
  token: secret.optional(),
  api_key: secret.optional(),
  headers: z
    .record(
      z.string().refine((name) => HEADER_NAME.test(name) && !OWN_HEADERS.test(name)),
      z.union([literal, fromVariable, fromFile], 'must be text, { env: VARIABLE } or { file: PATH }'),
      { error: ({ code }) => (code === 'invalid_key' ? 'is not a header that may be set' : 'must be a map by name') },
    )
    .optional(),
  certificate: map({ cert_file: text, key_file: text }).optional(),
  ca_file: text.optional(),
  oauth: map({
    token_url: text.refine((url) => isUrl(url) && isEncrypted(new URL(url)), 'must be an https:// URL'),
    client_id: text,
    client_secret: secret.optional(),
    client_auth: z.enum(['basic', 'post'], 'must be basic or post').optional(),
    scope: text.optional(),
    resource: text.optional(),
    audience: text.optional(),
  }).optional(),
})
  .refine(({ token, oauth, headers = {} }) => {
    const header = Object.keys(headers).find((name) => name.toLowerCase() === 'authorization');
    return [token, oauth, header].filter(Boolean).length < 2;
  }, 'may have only one of token, oauth and an Authorization header')
  .refine(({ oauth, certificate }) => !oauth || oauth.client_secret || certificate, {
    path: ['oauth'],
    error: 'needs a client_secret, or a certificate beside it',
  });
export type ServerCredentials = z.output<typeof serverCredentials>;
