import { isLoopback } from '#client';
import { describeAnswer, fieldsOf, textOf } from './answer.js';
import { metadataLinkOf } from './auth.js';
import type { Registry } from './registry.js';
import { failed, isExpected, ok, skipped, type CheckResult, warning } from './report.js';
import { follow, METADATA, type FetchedDocument, wasNotFollowed } from './site.js';

export const SET_PUBLIC_URL =
  'Set FRONTDESK_PUBLIC_URL (publicUrl in the chart) to the address at which agents reach the registry.';

export async function checkLinks(
  fetched: FetchedDocument,
  registry: Registry | undefined,
): Promise<CheckResult<FetchedDocument>> {
  const root = await rootOfLinks(fetched, registry);
  if (!root) return { ...skipped('The document has no link to a registry.'), value: fetched };
  const base = root.href.replace(/\/$/, '');
  const seen = `Links point at ${base}`;
  const { url } = fetched.site;
  if (/^(?:0\.0\.0\.0|\[::\])$/.test(root.hostname) || (isLoopback(root.hostname) && !isLoopback(url.hostname))) {
    return failed(`${seen}, which on an agent's machine is not the registry.`, SET_PUBLIC_URL);
  }
  try {
    const answer = await follow(fetched, new URL(base + METADATA), registry?.site);
    if (answer.json.resource_name !== 'Frontdesk') {
      return failed(`${seen}, which answered ${describeAnswer(answer)} and not as a registry does.`, SET_PUBLIC_URL);
    }
  } catch (error) {
    if (!isExpected(error)) throw error;
    return (wasNotFollowed(error) ? warning : failed)(`${seen}. ${error.message}`, SET_PUBLIC_URL);
  }
  const isDowngrade = url.protocol === 'https:' && root.protocol === 'http:';
  const checkResult = isDowngrade ? warning(`${seen}, without TLS.`, SET_PUBLIC_URL) : ok(`${seen}, which answers.`);
  return { ...checkResult, value: fetched };
}

/** The host's own links come first, since those are what agents follow. */
async function rootOfLinks(fetched: FetchedDocument, registry: Registry | undefined): Promise<URL | null | undefined> {
  const { json } = fetched.answer;
  const entries = Object.values(json).flatMap((list): unknown[] => (Array.isArray(list) ? list : []));
  const roots = entries.flatMap(
    (entry) => /^(.+?)\/domains\/[^/]+\//.exec(textOf(fieldsOf(entry).url) ?? '')?.[1] ?? [],
  );
  const root =
    textOf(json.registry) ??
    roots[0] ??
    registry?.publicUrl.href ??
    (await metadataLinkOf(fetched))?.split(METADATA)[0];
  return root === undefined ? undefined : URL.parse(root);
}
