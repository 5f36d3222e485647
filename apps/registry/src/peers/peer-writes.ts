import { randomUUID } from 'node:crypto';
import { isPinned, type PeerSettings, shownUrl } from '../platform/settings/peer-settings.js';
import { isSame } from '../state/catalog/server-history.js';
import type { Write } from '../state/change-log/change-log.js';

/** Adds a peer or changes its settings. Returns whether anything was written. */
export async function putPeer({ tx, announce }: Write, settings: PeerSettings, declared: boolean): Promise<boolean> {
  const { name, url, visibility } = settings;
  const text = JSON.stringify(settings);
  const row = await tx.peer.findUnique({ where: { name }, omit: { reading: true } });
  if (row?.settings === text && row.declared === declared) return false;

  const before = row && (JSON.parse(row.settings) as PeerSettings);
  if (before && keepsCopy(before, settings)) {
    // New filters or keys reset the sync state, or a 304 would keep the same documents from being read again.
    const reading = isSame(sourceIn(before), sourceIn(settings)) ? undefined : null;
    await tx.peer.update({ where: { name }, data: { settings: text, declared, reading, version: { increment: 1 } } });
  } else {
    await tx.peer.deleteMany({ where: { name } });
    await tx.peer.create({ data: { name, id: randomUUID(), settings: text, declared, createdAt: row?.createdAt } });
  }
  announce({ type: 'peer.configured', subject: name, data: { peer: name, url: shownUrl(url), visibility } });
  return true;
}

export async function dropPeer({ tx, announce }: Write, name: string): Promise<void> {
  await tx.peer.deleteMany({ where: { name } });
  announce({ type: 'peer.removed', subject: name, data: { peer: name } });
}

/** The stored copy is dropped if the address changes, or if a key is pinned for a copy that was never verified. */
function keepsCopy(before: PeerSettings, after: PeerSettings): boolean {
  return shownUrl(before.url) === shownUrl(after.url) && (isPinned(before) || !isPinned(after));
}

function sourceIn({ visibility: _visibility, visible_to: _visibleTo, ...source }: PeerSettings): unknown {
  return source;
}
