import { groupBy, isObject, SECTIONS } from '#manifest';
import { type CompiledDomain, compileDomain, noUsableEntry } from '../compile-domain.js';
import type { Documents } from '../documents.js';
import { isEntryWanted } from '../filter.js';
import { type Json, objectOf, textOf } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import { fallbackOrgId } from '../org-id.js';
import { invalid, PeerError, redactUrl, tooMany } from '../peer-error.js';
import { mapConcurrently } from '../requests.js';
import type { ReadResult } from '../run.js';
import { isOneServer } from '../shapes.js';
import { contentOf, type NamedItem, nameItems, orgIdOf, toRawEntry } from './ard-entries.js';
import { isCatalogue, openCatalogue, walkCatalogues } from './ard-tree.js';
import { type LinkedRun, readLinked } from './linked.js';
import { serverFields } from './mcp-json.js';

export function readArd(run: LinkedRun): Promise<ReadResult> {
  return readLinked(run, async (documents, warnings) => {
    const root = await openCatalogue(documents, run.url);
    const items = await walkCatalogues(run, documents, root, warnings);
    const ownId = fallbackOrgId(run.source, run.url);
    // An `ai-registry` entry is a search service, not a capability.
    const leaves = items.filter((item) => !isCatalogue(item) && !item.type.startsWith('application/ai-registry'));
    const named = nameItems(leaves, ownId);
    const usable = named.filter(({ name, base }) => {
      if (!name)
        warnings.push(
          `An entry of ${redactUrl(base)} is skipped. It needs an "identifier", a "type" and a "url" or "data".`,
        );
      return name;
    });
    const wanted = usable.filter(({ orgId, name }) => isEntryWanted(run.source, orgId, name!));
    if (wanted.length > PEER_LIMITS.entries) throw tooMany('entries', PEER_LIMITS.entries);

    const cards = await readCards(run, documents, wanted, warnings);
    const descriptions = new Map(items.filter(isCatalogue).map((item) => [orgIdOf(item), item.entry['description']]));
    descriptions.set(ownId, objectOf(root.json['host'])['displayName']);
    const compiled: CompiledDomain[] = [];
    for (const [org_id, members] of groupBy(wanted, ({ orgId }) => orgId)) {
      const rawEntries = members.map((item) => toRawEntry(item, cardOf(item, cards)));
      compiled.push(await compileDomain({ org_id, description: textOf(descriptions.get(org_id)) }, rawEntries));
    }
    const faults = [...warnings, ...compiled.flatMap((domain) => domain.warnings)];
    const isEmpty = compiled.every(({ manifest }) => manifest.entries.length === 0);
    if (isEmpty && faults.length > 0 && wanted.length === usable.length) throw noUsableEntry(run.url, faults);
    return compiled;
  });
}

function cardOf(item: NamedItem, cards: Map<string | undefined, Json | undefined>): Json | undefined {
  if (item.section !== SECTIONS.server) return undefined;
  const inline = contentOf(item);
  return isObject(inline) ? serverFields(inline, item.base) : cards.get(item.url);
}

/** Reads the Server Cards, by address. A card that fails leaves its server as it was, or listed without an endpoint. */
async function readCards(
  { requests, cached }: LinkedRun,
  documents: Documents,
  items: NamedItem[],
  warnings: string[],
): Promise<Map<string, Json | undefined>> {
  const linked = items.filter((item) => item.section === SECTIONS.server && !isObject(contentOf(item)));
  const urls = [...new Set(linked.flatMap(({ url }) => url ?? []))];
  if (urls.length > PEER_LIMITS.serverCards) {
    warnings.push(
      `Only the first ${PEER_LIMITS.serverCards} Server Cards are read. The other servers have no endpoint.`,
    );
  }
  const servers = cached?.domains.flatMap(({ manifest }) =>
    manifest.entries.filter((entry) => entry.kind === 'server'),
  );
  const before = new Map(servers?.map(({ kind: _kind, ...fields }) => [fields.source, fields]));

  const cards = await mapConcurrently(urls.slice(0, PEER_LIMITS.serverCards), async (url) => {
    const card = await requests.attempt(async () => {
      const opened = await documents.open(url);
      if (!isOneServer(opened.json)) throw invalid(url, 'is not a Server Card');
      return serverFields(opened.json, opened.url);
    });
    if (!(card instanceof PeerError)) return [url, card] as const;
    warnings.push(`A Server Card is not read. ${card.message}`);
    return [url, before.get(url)] as const;
  });
  return new Map<string, Json | undefined>(cards);
}
