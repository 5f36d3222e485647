import type { SearchResult, SearchResults, SearchSource } from '#client';
import { deprecationText } from '../../shared/lookup.js';
import { count, indent } from '../../shared/terminal/layout.js';

const MAX_DESCRIPTION = 240;

/** The results, with a blank line between them. */
export function resultLines(results: SearchResult[]): string[] {
  return results.flatMap((result, index) => [...(index > 0 ? [''] : []), heading(result), ...indent(details(result))]);
}

function heading(result: SearchResult): string {
  const { name, kind, org_id, server, entry, page, source, status, status_reason, deprecated } = result;
  const holder = kind === 'server' ? undefined : (server ?? entry);
  const owner = holder === undefined ? org_id : `${org_id}/${holder}`;
  const title = page === undefined ? shortened(name) : `${shortened(page)} > ${shortened(name)}`;
  const marks = [
    source === 'live' && 'live',
    (status === 'down' || status === 'blocked') && [status, status_reason].filter(Boolean).join(': '),
    deprecated && 'deprecated',
    result.origin && `peer ${result.origin.peer}`,
    result.origin?.stale && 'stale',
    result.cross_origin && 'cross-origin',
  ].filter(Boolean);
  const what = kind === 'domain' ? 'domain' : `${kind} ${source === 'live' ? 'from' : 'of'} ${owner}`;
  return [`${title} (${what})`, ...marks.map((mark) => `[${mark}]`)].join(' ');
}

function details(result: SearchResult): string[] {
  const { id, description, snippet, endpoint, auth_required = [], scopes = [], deprecated, uri, source } = result;
  const auth = `${auth_required.join(', ') || 'none'}${scopes.length > 0 ? `, with scopes ${scopes.join(' ')}` : ''}`;
  const isOperation = result.kind === 'operation';
  return [
    shortened(snippet ?? description ?? ''),
    deprecated && shortened(`It is ${deprecationText(deprecated)}`),
    source === 'index' && `id:   ${id}`,
    uri && (isOperation ? `call: ${uri}${result.version ? ` (version ${result.version})` : ''}` : `uri:  ${uri}`),
    source === 'index' && endpoint && `at:   ${endpoint}`,
    // An operation's auth is in its spec, which a search does not read.
    source === 'index' && endpoint && !isOperation && `auth: ${auth}`,
    result.origin && `from: ${originText(result.origin)}`,
  ].filter((line): line is string => Boolean(line));
}

function originText({ url, changed_at, stale_since }: NonNullable<SearchResult['origin']>): string {
  return `${url}, changed ${changed_at}${stale_since ? `, stale since ${stale_since}` : ''}`;
}

/** How the query was understood, and what the answer lacks. */
export function remarkLines({ corrections = {}, notice, sources }: SearchResults, isLive: boolean): string[] {
  return [
    ...Object.entries(corrections).map(([typed, meant]) => `Read "${typed}" as "${meant}".`),
    ...(notice ? [notice] : []),
    ...(isLive ? sourceLines(sources) : []),
  ];
}

function sourceLines(sources: SearchSource[]): string[] {
  if (sources.length === 0) return ['No server that you may see joins this live search.'];
  const failed = sources.filter(({ status }) => status !== 'ok');
  return [
    `${sources.length - failed.length} of ${count(sources.length, 'server')} answered live.`,
    ...indent(
      failed.map(
        ({ org_id, server, status, reason }) =>
          `${org_id}/${server}: ${status}${reason && reason !== status ? ` (${reason})` : ''}`,
      ),
    ),
  ];
}

function shortened(text: string): string {
  const line = text.replaceAll(/\s+/g, ' ').trim();
  return line.length > MAX_DESCRIPTION ? `${line.slice(0, MAX_DESCRIPTION).replace(/[\uD800-\uDBFF]$/, '')}…` : line;
}
