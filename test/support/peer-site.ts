import { hash } from 'node:crypto';
import { FORMAT_FOLDERS, FORMATS, type RenderContext } from '#formats';
import type { View } from '#manifest';
import { type Get, type PeerCopy, type PeerSource, readPeer } from '#peers';

export const ORIGIN = 'https://peer.test';
export const NOW = new Date('2026-06-01T12:00:00Z');

/** A text, a JSON value, a status to fail with, or a function of the request that gives one of those. */
type Page = string | number | object | ((url: URL) => string | number | object);

/** A host in memory, by path. `log` has each request as `status path`. */
export function peerSite(pages: Record<string, Page> = {}, validator: 'etag' | 'date' | 'none' = 'etag') {
  const log: string[] = [];
  const headersAt: Record<string, Record<string, string>> = {};
  const get: Get = async (address, sent) => {
    const url = new URL(address);
    const found = pages[url.pathname] ?? 404;
    const page = typeof found === 'function' ? found(url) : found;
    const body = Buffer.from(typeof page === 'string' ? page : JSON.stringify(page));
    const digest = hash('sha256', body);
    const [etag, date] = [`"${digest}"`, new Date(parseInt(digest.slice(0, 7), 16) * 1000).toUTCString()];
    const isFresh = sent['if-none-match'] === etag || sent['if-modified-since'] === date;
    const status = typeof page === 'number' ? page : isFresh ? 304 : 200;
    log.push(`${status} ${url.pathname}`);
    const headers = {
      ...{ etag: { etag }, date: { 'last-modified': date }, none: {} }[validator],
      ...(sent['want-signature'] && headersAt[url.pathname]),
    };
    return { status, headers, body: status === 200 ? body : new Uint8Array(), url: address };
  };
  /** `url` may be a path. The log holds only this run's requests. */
  const read = ({ url = '', ...source }: Partial<PeerSource> = {}, previous?: PeerCopy, now = NOW) => {
    log.length = 0;
    return readPeer({ type: 'auto', ...source, url: url.includes('://') ? url : ORIGIN + url }, get, previous, now);
  };
  return { pages, headersAt, log, get, read };
}

/** What a Frontdesk at `ORIGIN` serves for these views, without hosted files. */
export function renderedPages(views: View[]): Record<string, string> {
  const context: RenderContext = { publicUrl: ORIGIN };
  const own = FORMATS.map((format) => [format.path, format.renderIndex?.(views, context)]);
  const domains = views.flatMap((view) =>
    [
      ...FORMATS.map((format) => [format.path, format.parameters ? undefined : format.render(view, context)]),
      ...FORMAT_FOLDERS.flatMap((folder) =>
        folder.names(view).map((name) => [folder.prefix + name, Object(folder.render(view, context, name)).text]),
      ),
    ].map(([path, text]) => [`/domains/${view.org_id}${path}`, text]),
  );
  return Object.fromEntries([...own, ...domains].filter(([, text]) => text !== undefined));
}

export const entriesIn = (copy: PeerCopy): any[] => copy.domains.flatMap(({ manifest }) => manifest.entries);

export const namesIn = (copy: PeerCopy) =>
  copy.domains.flatMap(({ manifest }) => manifest.entries.map(({ name }) => `${manifest.org_id}/${name}`));

/** As it comes back from a database. */
export const stored = (copy: PeerCopy): PeerCopy => JSON.parse(JSON.stringify(copy));
