import { describeAnswer, isStaticSite } from './answer.js';
import { failed, ok, skipped, type CheckResult, warning } from './report.js';
import { DOCUMENT, type FetchedDocument, type Site } from './site.js';

/** The `max-age` of a public document. */
const FRESH_SECONDS = 30;

export async function checkEtag({ site, answer, token }: FetchedDocument): Promise<CheckResult> {
  const own = answer.status === 200 || !token ? answer : await site.get(DOCUMENT, { token });
  if (own.status !== 200) return skipped('It needs a document that you can read here.');
  const etag = own.headers.get('etag');
  const cost = 'so clients fetch the whole document each time';
  if (!etag) return warning(`The reply has no ETag, ${cost}.`, 'Make the proxy pass the ETag header back.');
  const again = await site.get(DOCUMENT, {
    token: own === answer ? undefined : token,
    headers: { 'if-none-match': etag },
  });
  if (again.status === 304) return ok('An unchanged document gets a 304.');
  if (again.status === 200 && !again.body.equals(own.body))
    return skipped('The document changed between two requests.');
  return warning(
    `If-None-Match got ${describeAnswer(again)}, ${cost}.`,
    'Make the proxy pass If-None-Match on, and leave the ETag as it is.',
  );
}

/** `origin` is where the registry serves the same domain. It is asked later, so it should never be behind. */
export async function checkRevision({ answer }: FetchedDocument, origin: Site | undefined): Promise<CheckResult<true>> {
  if (!origin) return { ...skipped('There is no registry with this domain to compare with.'), value: true };
  const live = await origin.get(DOCUMENT);
  const route = 'Purge any cache before the host, and route the path to this registry.';
  if (live.status !== 200 && answer.status !== 200) {
    return { ...skipped('Nothing is public, so there is nothing that a cache may keep.'), value: true };
  }
  if (live.status !== answer.status) {
    return failed(`Without a token the host answers ${answer.status}, and the registry ${live.status}.`, route);
  }
  if (isStaticSite(answer))
    return { ...warning("The host serves a static copy, and not the registry's document.", route), value: true };
  const [served, newest] = [answer.json.revision, live.json.revision];
  if (typeof served !== 'number' || typeof newest !== 'number')
    return { ...skipped('It has no revision.'), value: true };
  if (served === newest) return { ...ok(`The host serves revision ${served}, as the registry does.`), value: true };
  const seen = `The host serves revision ${served}, and the registry has ${newest}.`;
  if (served > newest) return failed(seen, 'Check that the host and FRONTDESK_URL lead to the same registry.');
  return Number(answer.headers.get('age') ?? Infinity) <= FRESH_SECONDS
    ? warning(seen, `Run this again in ${FRESH_SECONDS} seconds, which is how long a cache may keep it.`)
    : failed(seen, 'Purge the cache before the host, and make it obey Cache-Control.');
}
