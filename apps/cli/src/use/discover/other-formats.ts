import { UnreachableError } from '#client';
import { agentCapabilities } from '#formats';
import type { EntryView, View } from '#manifest';
import { type PeerCopy, type PeerDomain, PeerError, readPeer, viewOf } from '#peers';
import { networkOf } from '../../shared/connection/connection.js';
import { CliError } from '../../shared/failure.js';
import type { Lookup } from '../../shared/hosts/lookups.js';
import type { Context } from '../../shared/terminal/context.js';
import { count } from '../../shared/terminal/layout.js';
import { documentLines } from './document-lines.js';
import { HostReader } from './host-reader.js';

export const FORMAT_NAMES: Record<PeerCopy['type'], string> = {
  'agent-capabilities': 'an agent-capabilities.json',
  frontdesk: 'a Frontdesk registry',
  ard: 'an ARD catalogue',
  act: 'an ACT site',
  'mcp-json': 'an mcp.json',
  'mcp-registry': 'an MCP Registry',
};

/** With its endpoints marked if they are on another origin than `home`. */
export function markedView(domain: PeerDomain, home: URL): View {
  const view = viewOf(domain);
  const isElsewhere = (endpoint: string): boolean => URL.parse(endpoint)?.origin !== home.origin;
  const marked = (entry: EntryView): EntryView =>
    entry.kind === 'server' && [entry.endpoint ?? [], entry.fallback_endpoints ?? []].flat().some(isElsewhere)
      ? { ...entry, cross_origin: true }
      : entry;
  return { ...view, entries: view.entries.map(marked) };
}

/** Prints the catalog at `url`, in whichever format it is. If there is none, returns the error that says so. */
export async function showCatalog(context: Context, url: URL, lookup: Lookup): Promise<CliError | undefined> {
  const { output } = context;
  const now = new Date();
  let copy: PeerCopy;
  output.note(`Looking for a catalog in any format at ${url.origin}${url.pathname}`);
  try {
    copy = await readPeer(
      { url: url.href, type: 'auto' },
      new HostReader(lookup, networkOf(context)).get,
      undefined,
      now,
    );
  } catch (error) {
    if (!(error instanceof PeerError)) throw error;
    if (error.cause instanceof UnreachableError) throw error.cause;
    return new CliError(error.code === 'peer_not_found' ? 'catalog_not_found' : 'catalog_unreadable', error.message);
  }

  output.note(copy.warnings.map((warning) => `warning: ${warning}`));
  const documents = copy.domains.map(
    (domain) => JSON.parse(agentCapabilities.render(markedView(domain, url))) as object,
  );
  const format = copy.type;
  output.result(documents.length === 1 ? { ...documents[0], format } : { format, domains: documents }, [
    `Found ${FORMAT_NAMES[format]} with ${count(documents.length, 'domain')}.`,
    ...documents.flatMap((document) => ['', ...documentLines(document)]),
  ]);
  return undefined;
}
