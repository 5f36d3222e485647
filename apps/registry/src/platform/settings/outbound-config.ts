import { z } from 'zod';
import { scope } from '#client/schemas';
import { isOrgId, isUrl, ORG_ID_RULE } from '#manifest';
import { type Credential, originOf, readAuthorities, readClientCertificate, readSecret } from '#outbound';
import { isProtected } from './protected-url.js';

type FileSchema = z.ZodType<string, string>;

export interface OutboundConfig {
  ca_file?: string;
  credentials: Credential[];
}

const text = z.string().min(1);

export function outboundSchema(file: FileSchema): z.ZodType<OutboundConfig> {
  return z.strictObject({
    ca_file: file.superRefine(usableBy(readAuthorities)).optional().describe('CAs to trust beside the default ones'),
    credentials: z
      .array(credentialSchema(file))
      .superRefine(checkBoundOnce)
      .default([])
      .describe("What the registry shows to teams' servers"),
  });
}

/** Only the tokens of people and their agents are exchanged, never those of CI jobs. */
export function checkExchangeIssuers(
  { issuers, outbound }: { issuers: { issuer: string; workloads_only: boolean }[]; outbound?: OutboundConfig },
  context: z.RefinementCtx,
): void {
  for (const [index, { exchange }] of (outbound?.credentials ?? []).entries()) {
    if (!exchange || issuers.some(({ issuer, workloads_only }) => issuer === exchange.issuer && !workloads_only))
      continue;
    const path = ['outbound', 'credentials', index, 'exchange', 'issuer'];
    context.addIssue({ code: 'custom', path, message: 'must name one of the issuers, and not a workloads_only one' });
  }
}

function credentialSchema(file: FileSchema): z.ZodType<Credential> {
  return z
    .strictObject({
      org_id: z.string().refine(isOrgId, `must be ${ORG_ID_RULE}`).describe('The domain whose servers get it'),
      origin: z
        .string()
        .refine(isOrigin, 'must be a scheme, a host and perhaps a port, with no path or wildcard')
        .describe('Their exact scheme, host and port'),
      certificate: z
        .strictObject({ cert_file: file.describe('The certificate, in PEM'), key_file: file.describe('Its key') })
        .superRefine(usableBy(readClientCertificate))
        .optional()
        .describe('A client certificate'),
      oauth: oauthSchema(file).optional().describe('A client for the client credentials grant'),
      exchange: oauthSchema(file)
        .safeExtend({ issuer: text.describe('Whose tokens are exchanged: one of `issuers`, and not `workloads_only`') })
        .optional()
        .describe('A client for token exchange, with the keys of `oauth` too'),
      caller_scopes: z
        .array(scope)
        .min(1)
        .optional()
        .describe("What a live search's caller must hold to use it; by default the words of `oauth.scope`"),
    })
    .refine(
      ({ certificate, oauth, exchange }) => certificate ?? oauth ?? exchange,
      'needs certificate, oauth or exchange',
    )
    .refine(({ certificate, origin }) => !certificate || /^(?:https|grpcs):/i.test(origin), {
      path: ['certificate'],
      error: 'needs an https or grpcs origin',
    })
    .superRefine((credential, context) => {
      for (const key of ['oauth', 'exchange'] as const) {
        const client = credential[key];
        if (client && !(credential.certificate ?? client.client_secret ?? client.client_secret_file))
          context.addIssue({
            code: 'custom',
            path: [key],
            message: 'needs client_secret, client_secret_file or a certificate',
          });
      }
    });
}

// oxlint-disable-next-line typescript/explicit-function-return-type -- the inferred type can be extended
function oauthSchema(file: FileSchema) {
  return z
    .strictObject({
      token_url: z
        .string()
        .refine((url) => isUrl(url) && isProtected(new URL(url)), 'must be an https URL')
        .describe('The only address that gets the secret'),
      client_id: text.describe('The client'),
      client_secret: text.optional().describe('Its secret, unless the certificate authenticates it'),
      client_secret_file: file.superRefine(usableBy(readSecret)).optional().describe('A file with that secret'),
      client_auth: z.enum(['basic', 'post']).optional().describe('How the secret is sent, by default with HTTP Basic'),
      scope: text.optional().describe('Sent as written'),
      resource: z
        .union([text, z.literal(false)])
        .optional()
        .describe('By default the endpoint; `false` leaves it out'),
      audience: text.optional().describe('Sent as written'),
    })
    .refine((oauth) => !(oauth.client_secret && oauth.client_secret_file), {
      path: ['client_secret_file'],
      error: 'cannot be used with client_secret',
    });
}

function isOrigin(origin: string): boolean {
  return /^\w+:\/\/[^/?#@*\\]+\/?$/.test(origin) && originOf(origin) !== undefined;
}

function checkBoundOnce(credentials: Credential[], context: z.RefinementCtx): void {
  const bindings = credentials.map(({ org_id, origin }) => `${org_id} ${originOf(origin)}`);
  for (const [index, binding] of bindings.entries()) {
    if (bindings.indexOf(binding) < index)
      context.addIssue({ code: 'custom', path: [index], message: 'repeats an earlier org_id and origin' });
  }
}

/** Reads the files now, so that a bad one stops the start instead of failing probes later. */
function usableBy<T>(read: (value: T) => unknown): (value: T, context: z.RefinementCtx) => void {
  return (value, context) => {
    try {
      read(value);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
    }
  };
}
