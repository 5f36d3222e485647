import { SIGNATURE_HEADER, SignatureError, verifyDocument, WANT_SIGNATURE_HEADER } from '#formats';
import { decodeText } from '#manifest';
import { networkOf } from '../../shared/connection/connection.js';
import { CliError } from '../../shared/failure.js';
import { documentIn, exchange } from '../../shared/hosts/fetch-document.js';
import { type Lookup, orgIdAt } from '../../shared/hosts/lookups.js';
import type { Context } from '../../shared/terminal/context.js';
import { shortTime } from '../../shared/terminal/layout.js';
import { type KeyChoice, trustedKeys } from './trusted-keys.js';

export interface VerifyOptions extends KeyChoice {
  /** In seconds. */
  maxAge?: number;
}

/** The document at one address, only if its signature holds. */
export async function fetchVerified(context: Context, lookup: Lookup, options: VerifyOptions): Promise<object> {
  const reply = await exchange(lookup, networkOf(context), { [WANT_SIGNATURE_HEADER]: '1' });
  const document = documentIn(reply);
  const signature = reply.headers.get(SIGNATURE_HEADER) ?? (await signatureBeside(context, lookup));
  const { keys, source, reason } = await trustedKeys(context, lookup, options);
  const host = options.domainHost?.url.host ?? lookup.host ?? lookup.url.host;
  const expected = { host, orgId: orgIdAt(lookup.url), now: new Date(), maxAgeSeconds: options.maxAge };

  const verified = await verifyDocument({ body: reply.body, signature, keys, ...expected }).catch((error: unknown) => {
    if (!(error instanceof SignatureError)) throw error;
    throw new CliError(
      error.code,
      error.message + (error.code === 'unknown_key' ? ` The keys are from ${source}.` : ''),
    );
  });
  const { orgId, keyId: key_id } = verified;
  const signed_at = shortTime(verified.signedAt.toISOString());
  context.output.note([
    `Verified: the document of ${orgId} for ${host}, signed at ${signed_at}.`,
    `The key ${key_id} is trusted because ${reason}.`,
  ]);
  return { ...document, verification: { host, signed_at, key_id, key_source: source, trusted_because: reason } };
}

async function signatureBeside(context: Context, lookup: Lookup): Promise<string> {
  const url = new URL(lookup.url);
  url.pathname += '.jws';
  const { status, body } = await exchange({ ...lookup, url }, networkOf(context), { accept: '*/*' });
  if (status === 200) return decodeText(body);
  throw new CliError('signature_missing', `The document has no signature: ${url.href} answered ${status}.`);
}
