import { isObject } from '#manifest';
import type { Documents, Opened } from '../documents.js';
import { type Json, linkOf, listOf, objectOf, textOf } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import { PeerError, shown, tooMany } from '../peer-error.js';
import { aFewAtATime } from '../requests.js';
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
  root: Opened,
  warnings: string[],
): Promise<Item[]> {
  const seen = new Set([run.url, root.url]);
  const openNested = async ({ entry: { data }, url, base }: Item): Promise<Opened[]> => {
    if (isObject(data) && hasShape('ard', data)) return [{ json: data, url: base }];
    if (!url) warnings.push(`A catalogue inside ${shown(base)} is skipped. It has neither a "url" nor entries.`);
    if (!url || seen.has(url)) return [];
    if (seen.add(url).size > PEER_LIMITS.catalogues) throw tooMany('catalogues', PEER_LIMITS.catalogues);
    const opened = await run.requests.attempt(() => openCatalogue(documents, url));
    if (!(opened instanceof PeerError)) return [opened];
    // Its entries must not vanish in an outage. But a link that never worked must not hold up the rest.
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
    levels.push((await aFewAtATime(nested, openNested)).flat().flatMap(itemsOf));
  }
  return levels.flat();
}

export async function openCatalogue(documents: Documents, url: string): Promise<Opened> {
  const opened = await documents.open(url);
  checkShape('ard', opened.json, url);
  return opened;
}

export function isCatalogue({ type }: Item): boolean {
  return type.startsWith('application/ai-catalog');
}

function itemsOf({ json, url: base }: Opened): Item[] {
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

/** What a Frontdesk took from its own peers would echo between two that read each other. */
function isFrontdeskCopy({ org_id, origin }: Json): boolean {
  return org_id !== undefined && origin != null;
}
