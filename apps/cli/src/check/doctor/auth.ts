import { READ_SCOPE } from '#manifest';
import { type Answer, describeAnswer, isStaticSite } from './answer.js';
import { failed, ok, skipped, type CheckResult, warning } from './report.js';
import { DOCUMENT, type FetchedDocument } from './site.js';

/** Frontdesk refuses a bad token even for a public document, so this shows whether the header arrives. */
const NOT_A_TOKEN = 'frontdesk-doctor-sends-no-real-token';

export const NEW_TOKEN = 'Run "frontdesk login", or have an admin make a new token with "frontdesk token create".';
export const RENEW_CLIENT =
  "Renew the client certificate, or correct proxies.certificate in the registry's configuration.";
export const PASS_AUTHORIZATION =
  'Make the proxy pass the Authorization header on, and any cache keep "Vary: Authorization".';

export async function checkAuthorization({ site, answer }: FetchedDocument): Promise<CheckResult<true>> {
  if (isStaticSite(answer)) return { ...skipped('A static site checks no token.'), value: true };
  if (answer.code === 'invalid_certificate')
    return { ...skipped('The client certificate is refused first.'), value: true };
  const refusal = await site.get(DOCUMENT, { token: NOT_A_TOKEN });
  if (refusal.code === 'invalid_token') {
    const checkResult = refusal.headers.has('www-authenticate')
      ? ok('The Authorization header reaches Frontdesk.')
      : warning(
          'A 401 comes without its challenge, so clients cannot find where to sign in.',
          'Make the proxy pass the WWW-Authenticate header back.',
        );
    return { ...checkResult, value: true };
  }
  if (refusal.status === answer.status && refusal.code === answer.code) {
    return failed(
      'A made-up token got the same answer as none, so callers with a token see only what is public.',
      PASS_AUTHORIZATION,
    );
  }
  const change = 'Let the proxy leave tokens to Frontdesk, and pass its 401 back unchanged.';
  return {
    ...warning(`A made-up token got ${describeAnswer(refusal)}, and not Frontdesk's refusal.`, change),
    value: true,
  };
}

/** Checks who may read the document. Its value is the fullest document that the caller can get from this site. */
export async function checkAccess({
  site,
  answer,
  token,
  isViaRegistry,
}: FetchedDocument): Promise<CheckResult<Answer>> {
  if (answer.code === 'domain_not_found') return skipped('No document is served at this address.');
  if (answer.code === 'invalid_certificate') {
    return failed(`It answered ${describeAnswer(answer)}.`, RENEW_CLIENT);
  }
  const who = site.network.tls?.cert && site.url.protocol === 'https:' ? 'Your certificate alone' : 'Anyone';
  const open =
    answer.status === 200
      ? `${who} can read the document${isViaRegistry ? ' at the registry' : ''}.`
      : answer.code === 'certificate_required'
        ? 'The domain demands both a client certificate and a token.'
        : `Nothing is public, so a caller without a token gets ${answer.status}. That is fine if it is meant.`;
  if (!token) {
    const change =
      'To show entries to anyone, set "visibility: public". To try a token here, add --direct --token TOKEN.';
    return { ...ok(open, answer.status === 200 ? undefined : change), value: answer };
  }
  const own = await site.get(DOCUMENT, { token });
  if (own.status === 200) return { ...ok(`${open} Your token is accepted.`), value: own };
  const changes: Record<string, string> = {
    insufficient_scope: `Get the scope ${READ_SCOPE}: from the issuer, or "frontdesk token create NAME --scope ${READ_SCOPE}".`,
    certificate_required: 'Set FRONTDESK_CERT_FILE and FRONTDESK_KEY_FILE, and let the certificate reach Frontdesk.',
  };
  const change = Object.entries(changes).find(([code]) => code === own.code)?.[1] ?? NEW_TOKEN;
  return failed(`Your token got ${describeAnswer(own)}.`, change);
}

/** The resource metadata URL in a 401's challenge. The registry names one only if it has an issuer. */
export async function metadataLinkOf({ site, answer }: FetchedDocument): Promise<string | undefined> {
  if (isStaticSite(answer)) return undefined;
  const { headers } = answer.status === 401 ? answer : await site.get(DOCUMENT, { token: NOT_A_TOKEN });
  return /resource_metadata="([^"]*)"/.exec(headers.get('www-authenticate') ?? '')?.[1];
}
