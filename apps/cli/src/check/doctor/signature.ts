import { KEYS_PATH, type PublicKeys, readPublicKeys, SIGNATURE_PATH, SignatureError, verifyDocument } from '#formats';
import { decodeText } from '#manifest';
import { orgIdAt } from '../../shared/hosts/lookups.js';
import { count } from '../../shared/terminal/layout.js';
import { type Answer, describeAnswer, isStaticSite } from './answer.js';
import type { Registry } from './registry.js';
import { failed, ok, skipped, type CheckResult, warning } from './report.js';
import { DOCUMENT, type FetchedDocument, type Site } from './site.js';

const DETACHED_JWS = /^[\w-]+\.\.[\w-]+\s*$/;

const CHANGES = {
  signature_invalid: 'Make the proxy pass the document on byte for byte, and cache it no longer than its signature.',
  unknown_key: 'Route the document, its signature and the keys to the same registry, and purge any cached keys.',
  wrong_host: 'Add this host to hosts in library.yaml, and make the proxy keep the Host header.',
  too_old: 'Purge any cache, and check that the registry reaches Postgres. Compile a static site again.',
};

/** `host` is the domain's own host, even if the document was read through the registry. */
export async function checkSignature(
  fetched: FetchedDocument,
  host: Site,
  registry: Registry | undefined,
): Promise<CheckResult> {
  const { site, answer } = fetched;
  if (Array.isArray(answer.json.domains)) return checkKeys(site);
  const token = answer.status === 200 ? undefined : fetched.token;
  const [document, signature, ownKeys] = await Promise.all([
    site.get(DOCUMENT, { token }),
    site.get(SIGNATURE_PATH, { token, headers: { accept: '*/*' } }),
    site.get(KEYS_PATH, { token }),
  ]);
  const isSigned = signature.status === 200 && DETACHED_JWS.test(decodeText(signature.body));
  const keys = keysIn(ownKeys);
  const stray = [!isSigned && signature, !keys && ownKeys].find((each) => each && !each.code);
  if (stray) {
    const change = isStaticSite(answer)
      ? 'To sign the site, add --sign-key to "frontdesk compile".'
      : `Route ${SIGNATURE_PATH} and ${KEYS_PATH} to Frontdesk, as the chart does.`;
    return warning(
      `${new URL(stray.url).pathname} answered ${describeAnswer(stray)}, so readers may be unable to verify.`,
      change,
    );
  }
  if (document.status !== 200) return ok('The signature and keys are routed. Verifying them takes a token.');
  if (!isSigned || !keys) {
    const refusal = isSigned ? ownKeys : signature;
    const seen = `${new URL(refusal.url).pathname} answered ${describeAnswer(refusal)}.`;
    if (answer.json.origin !== undefined) return skipped("A peer's domain is not signed.");
    return failed(seen, 'Check that the registry reaches Postgres, which holds its keys.');
  }

  // The host's keys come with its document, so they prove less than the registry's.
  const registryKeys = registry && !isStaticSite(answer) ? keysIn(await registry.site.get(KEYS_PATH)) : undefined;
  const signed = { body: document.body, signature: decodeText(signature.body), host: host.url.host, now: new Date() };
  try {
    const { keyId } = await verifyDocument({ ...signed, keys, orgId: orgIdAt(new URL(document.url)) });
    if (registryKeys) await verifyDocument({ ...signed, keys: registryKeys });
    return ok(`The document verifies with ${registryKeys ? "the registry's" : 'the'} key ${keyId}.`);
  } catch (error) {
    if (!(error instanceof SignatureError)) throw error;
    return failed(error.message, CHANGES[error.code]);
  }
}

/** At the registry's own host, whose list of domains is not signed. */
export async function checkKeys(site: Site): Promise<CheckResult> {
  const answer = await site.get(KEYS_PATH);
  if (answer.code === 'domain_not_found') return skipped('The keys are served only at the public URL.');
  const keys = keysIn(answer);
  return keys
    ? ok(`It publishes ${count(keys.keys.length, 'signing key')}.`)
    : failed(`${KEYS_PATH} answered ${describeAnswer(answer)}.`, `Route all of ${site.name} to Frontdesk.`);
}

function keysIn({ status, body }: Answer): PublicKeys | undefined {
  try {
    return status === 200 ? readPublicKeys(decodeText(body)) : undefined;
  } catch {
    return undefined;
  }
}
