import { isObject } from '#manifest';
import type { Documents, OpenedDocument } from '../documents.js';
import { type Json, linkOf, listOf, objectOf, textOf } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import { PeerError, redactUrl, tooMany } from '../peer-error.js';
import { mapConcurrently } from '../requests.js';
import type { Run } from '../run.js';
import { checkShape, hasShape } from '../shapes.js';

/** An entry of a catalogue at any depth. */
export interface Item {
  entry: Json;
  /** Lower case, with its parameters. */
  type: string;
  url?: string;
  /** The address of the catalogue that holds it. */
  base: string;
}

/** Every entry, level by level, the nested catalogues among them. Each address is opened once. */
export async function walkCatalogues(
  run: Run,
  documents: Documents,
  root: OpenedDocument,
  warnings: string[],
): Promise<Item[]> {
  const seen = new Set([run.url, root.url]);
  const openNested = async ({ entry: { data }, url, base }: Item): Promise<OpenedDocument[]> => {
    if (isObject(data) && hasShape('ard', data)) return [{ json: data, url: base }];
    if (!url) warnings.push(`A catalogue inside ${redactUrl(base)} is skipped. It has neither a "url" nor entries.`);
    if (!url || seen.has(url)) return [];
    if (seen.add(url).size > PEER_LIMITS.catalogues) throw tooMany('catalogues', PEER_LIMITS.catalogues);
    const opened = await run.requests.attempt(() => openCatalogue(documents, url));
    if (!(opened instanceof PeerError)) return [opened];
    // If the catalogue was read before, fail the sync so that its entries survive an outage. Otherwise skip it.
    if (documents.wasRead(url) && opened.code !== 'peer_not_found') throw opened;
    documents.discard(url);
    warnings.push(`A nested catalogue is skipped. ${opened.message}`);
    return [];
  };

  const levels = [itemsOf(root)];
  for (;;) {
    const nested = levels.at(-1)!.filter(isCatalogue);
    if (nested.length === 0) break;
    if (levels.length > PEER_LIMITS.catalogueDepth) {
      warnings.push(`Catalogues nested more than ${PEER_LIMITS.catalogueDepth} deep are skipped.`);
      break;
    }
    levels.push((await mapConcurrently(nested, openNested)).flat().flatMap(itemsOf));
  }
  return levels.flat();
}

export async function openCatalogue(documents: Documents, url: string): Promise<OpenedDocument> {
  const opened = await documents.open(url);
  checkShape('ard', opened.json, url);
  return opened;
}

export function isCatalogue({ type }: Item): boolean {
  return type.startsWith('application/ai-catalog');
}

function itemsOf({ json, url: base }: OpenedDocument): Item[] {
  return listOf(json['entries'])
    .map(objectOf)
    .filter((entry) => !isFrontdeskCopy(objectOf(entry['metadata'])))
    .map((entry) => ({
      entry,
      type: (textOf(entry['type']) ?? textOf(entry['mediaType']) ?? '').trim().toLowerCase(),
      url: linkOf(entry['url'], base),
      base,
    }));
}

/**
 * Entries that a Frontdesk copied from its own peers are left out, or they would loop between two that follow each
 * other.
 */
function isFrontdeskCopy({ org_id, origin }: Json): boolean {
  return org_id !== undefined && origin != null;
}
