import { quote } from '#manifest';
import { noUsableEntry } from '../compile-domain.js';
import type { Documents } from '../documents.js';
import { isWanted } from '../filter.js';
import { type Json, textOf } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import { tooMany } from '../peer-error.js';
import type { Run } from '../run.js';
import { type Release, releasesAt } from './registry-pages.js';
import { cardFields } from './server-fields.js';

const NAME = /^([a-zA-Z0-9.-]{1,200})\/([a-zA-Z0-9._-]{1,200})$/;
/** A time further ahead of ours is a mistake, and asking for changes since then would find none. */
const MAX_CLOCK_LEAD_MS = 3_600_000;

/** What a listing says of one server. */
export interface Change {
  namespace: string;
  name: string;
  /** Absent if it is deleted. */
  fields?: Json;
  /** Set if only this version is deleted, which matters if it is the one held. */
  onlyVersion?: string;
  updatedAt: number;
}

export interface Changes {
  changes: Change[];
  /** The latest `updatedAt` of any server, wanted or not. */
  newest?: number;
  warnings: string[];
}

export async function readChanges(run: Run, documents: Documents, firstPage: string): Promise<Changes> {
  const changes = new Map<string, Change>();
  const warnings: string[] = [];
  let newest: number | undefined;
  let hasNames = false;
  for await (const release of releasesAt(documents, firstPage)) {
    const fullName = textOf(release.server['name']) ?? '';
    const [, namespace, name] = NAME.exec(fullName) ?? [];
    const { updatedAt } = release;
    if (updatedAt && updatedAt <= run.now.getTime() + MAX_CLOCK_LEAD_MS) newest = Math.max(newest ?? 0, updatedAt);
    if (!namespace || !name) {
      warnings.push(`The server ${quote(fullName)} is skipped. Its name is not of the form namespace/name.`);
      continue;
    }
    hasNames = true;
    if (!isWanted(run.source, fullName) || !(release.isLatest || release.status === 'deleted')) continue;
    const change = toChange(release, namespace, name, run.url);
    if (supersedes(change, changes.get(fullName))) changes.set(fullName, change);
  }
  // Only a full read fails for having no valid name: a list of changes may well hold just one bad server.
  if (!hasNames && warnings.length > 0 && firstPage === run.url) throw noUsableEntry(run.url, warnings);
  const all = [...changes.values()];
  if (all.filter(({ fields }) => fields).length > PEER_LIMITS.entries) throw tooMany('entries', PEER_LIMITS.entries);
  return { changes: all, newest, warnings };
}

function toChange(release: Release, namespace: string, name: string, base: string): Change {
  const { server, extra, status, statusMessage, isLatest, updatedAt = 0 } = release;
  // Entries that a Frontdesk copied from its own peers are left out, or they would loop between two that follow each
  // other.
  if (status === 'deleted' || extra['origin'] != null) {
    return { namespace, name, updatedAt, onlyVersion: isLatest ? undefined : (textOf(server['version']) ?? '') };
  }
  const deprecated = status === 'deprecated' ? { reason: statusMessage } : undefined;
  const card = cardFields(server, base);
  const access = { auth_required: extra['auth_required'] ?? card['auth_required'], scopes: extra['scopes'] };
  return { namespace, name, updatedAt, fields: { name, ...card, ...access, deprecated } };
}

/** A server is listed twice if it changes between two pages, or if the upstream ignores `version=latest`. */
function supersedes(change: Change, known: Change | undefined): boolean {
  if (!known) return true;
  const [isOld, wasOld] = [change.onlyVersion !== undefined, known.onlyVersion !== undefined];
  return isOld === wasOld ? change.updatedAt >= known.updatedAt : wasOld;
}
