import type { Documents } from '../documents.js';
import { type Json, listOf, timestampOf, objectOf, textOf } from '../json.js';
import { PEER_LIMITS } from '../limits.js';
import { invalid, tooMany } from '../peer-error.js';
import { checkShape } from '../shapes.js';

export const LIST_PATH = '/v0.1/servers';

const PAGE_SIZE = '100';
const OFFICIAL = 'io.modelcontextprotocol.registry/official';
const FRONTDESK = 'internal.frontdesk/server';
const MAX_CURSOR_LENGTH = 2_000;

/** One version of a server, as a page lists it. */
export interface Release {
  server: Json;
  /** What a Frontdesk adds. */
  extra: Json;
  status?: string;
  statusMessage?: string;
  isLatest: boolean;
  updatedAt?: number;
}

export function firstPageOf(listUrl: string): string {
  return withQuery(listUrl, { limit: PAGE_SIZE, version: 'latest' });
}

export function withQuery(address: string, query: Record<string, string>): string {
  const url = new URL(address);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url.href;
}

/** Any page that fails, fails the run, since the servers after it would look deleted. */
export async function* releasesAt(documents: Documents, firstPage: string): AsyncGenerator<Release> {
  const cursors = new Set<string>();
  let url = firstPage;
  for (;;) {
    const { json } = await documents.open(url);
    checkShape('mcp-registry', json, url);
    yield* listOf(json['servers']).map(objectOf).map(toRelease);

    const { nextCursor, next_cursor } = objectOf(json['metadata']);
    const next = nextCursor ?? next_cursor ?? '';
    if (next === '') return;
    if (typeof next !== 'string' && typeof next !== 'number') throw invalid(url, 'gives a cursor that is not text');
    const cursor = String(next);
    if (cursor.length > MAX_CURSOR_LENGTH) throw invalid(url, 'gives a cursor that is too long');
    if (cursors.has(cursor)) throw invalid(url, 'repeats a cursor, so its pages would never end');
    if (cursors.add(cursor).size >= PEER_LIMITS.pages) throw tooMany('pages', PEER_LIMITS.pages);
    url = withQuery(firstPage, { cursor });
  }
}

function toRelease(item: Json): Release {
  const { status, statusMessage, isLatest, updatedAt } = objectOf(objectOf(item['_meta'])[OFFICIAL]);
  return {
    server: objectOf(item['server']),
    extra: objectOf(objectOf(item['_meta'])[FRONTDESK]),
    status: textOf(status),
    statusMessage: textOf(statusMessage),
    isLatest: isLatest !== false,
    updatedAt: timestampOf(updatedAt),
  };
}
