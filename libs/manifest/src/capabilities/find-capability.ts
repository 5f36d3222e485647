import { isAsset } from '../model/files.js';
import { parentKindOf } from '../model/kinds.js';
import type { AssetView, EntryView, View } from '../view.js';
import { keyIn } from './capability-id.js';
import { capabilitiesOf, type Capability, ofPart } from './capability.js';
import { findOperation, ofOperation, pageKey } from './parts.js';

/** Also takes `mcp:ORG/NAME`, as `requires` spells a server. */
export function capabilityIn(view: View, id: string): Capability | undefined {
  const wanted = id.replace(/^mcp:/, 'server:');
  const entries = view.entries.flatMap((entry) => {
    const key = keyIn(wanted, view.org_id, entry);
    return key === undefined ? [] : withOnlyPageOf(key, entry);
  });
  const found = capabilitiesOf({ ...view, entries }).find((capability) => [wanted, id].includes(capability.id));
  return found ?? inOtherVersion(view, wanted);
}

/** The entry that an id names or lies in, and the part's key, which is empty for the entry itself. */
export function assetIn(view: View, id: string): { asset: AssetView; key: string } | undefined {
  const kind = id.slice(0, id.indexOf(':'));
  for (const entry of view.entries) {
    const key = keyIn(id, view.org_id, entry);
    if (key === undefined || !isAsset(entry)) continue;
    if (entry.kind === (key === '' ? kind : parentKindOf(kind))) return { asset: entry, key };
  }
  return undefined;
}

/** Finds an operation in an older version of its API. `capabilitiesOf` lists each only in its newest. */
function inOtherVersion(view: View, id: string): Capability | undefined {
  const { asset, key = '' } = assetIn(view, id) ?? {};
  if (asset?.content?.type !== 'api') return undefined;
  const found = findOperation(asset.content, key);
  return found && ofPart(view.org_id, asset, ofOperation(asset.content, found.version, found.operation));
}

/** Drops an entry's other pages. Listing a page summarises its sections, which is slow for a thousand pages. */
function withOnlyPageOf(key: string, entry: EntryView): EntryView {
  if (!isAsset(entry) || entry.content?.type !== 'docs') return entry;
  const [wanted] = key.split('#');
  const pages = entry.content.pages.filter(({ path }) => pageKey(path) === wanted);
  return { ...entry, content: { ...entry.content, pages } };
}
