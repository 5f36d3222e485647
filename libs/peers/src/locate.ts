import { actManifest, agentCapabilities, aiCatalog, ardJson, mcpJson, soleServerCard } from '#formats';
import { decodeText } from '#manifest';
import { startsLikeObject, parseDocument } from './json.js';
import type { KnownPeerType, PeerType } from './model.js';
import { invalid, PeerError, redactUrl } from './peer-error.js';
import { firstPageOf, LIST_PATH } from './readers/registry-pages.js';
import type { Fetched, Requests } from './requests.js';
import { hasShape, typeOf } from './shapes.js';

export interface Location {
  type: KnownPeerType;
  url: string;
}

/** Where each format is served, from the most detailed format to the least. */
const PATHS: Record<KnownPeerType, string[]> = {
  'agent-capabilities': [agentCapabilities.path],
  frontdesk: [agentCapabilities.path],
  ard: [ardJson.path, aiCatalog.path],
  'mcp-json': [mcpJson.path, soleServerCard.path],
  act: [actManifest.path],
  'mcp-registry': [LIST_PATH],
};

/** Finds a source's first document and its format. The reply is kept, so that the reader need not fetch it again. */
export async function locate(address: string, wanted: PeerType, requests: Requests): Promise<Location> {
  const candidates = candidatesOf(new URL(address), wanted);
  if (candidates.length === 1 && wanted !== 'auto') return { type: wanted, url: candidates[0]! };

  const failures: PeerError[] = [];
  for (const url of candidates) {
    const fetched = await requests.attempt(() => requests.fetch(url));
    // An outage must not count as "not found", or a less detailed format would be chosen for good.
    if (fetched instanceof PeerError && fetched.code === 'peer_unreachable') throw fetched;
    const found = fetched instanceof PeerError ? fetched : recognize(fetched, wanted);
    if (typeof found === 'string') {
      requests.keep(url, fetched as Fetched);
      return { type: found, url };
    }
    failures.push(found);
  }
  if (failures.length === 1) throw failures[0];
  const tried = candidates.map((url) => new URL(url).pathname).join(', ');
  const refusal = failures.find(({ code }) => code === 'peer_refused');
  throw refusal ?? new PeerError('peer_not_found', `${redactUrl(address)} serves no catalog at any of ${tried}.`);
}

/** Many sites answer every path with a page or an error object, which only means that the document is not there. */
function recognize(fetched: Fetched, wanted: PeerType): KnownPeerType | PeerError {
  if (!startsLikeObject(decodeText(fetched.body))) return invalid(fetched.url, 'is not a JSON object');
  const json = parseDocument(fetched);
  const type = wanted === 'auto' ? typeOf(json) : hasShape(wanted, json) && wanted;
  return type || invalid(fetched.url, 'is not a catalog in any known format');
}

function candidatesOf(url: URL, wanted: PeerType): string[] {
  const folder = url.pathname.endsWith('/') ? url.pathname.slice(0, -1) : url.pathname;
  const at = (path: string): string => Object.assign(new URL(url), { pathname: path }).href;
  const mayBeRegistry = wanted === 'auto' || wanted === 'mcp-registry';
  if (mayBeRegistry && /\/v0(?:\.1)?$/.test(folder)) return [firstPageOf(at(`${folder}/servers`))];
  if (mayBeRegistry && folder.endsWith('/servers')) return [firstPageOf(at(folder))];
  if (folder.endsWith('.json') || folder.includes('/.well-known/')) return [url.href];

  const paths = new Set(wanted === 'auto' ? Object.values(PATHS).flat() : PATHS[wanted]);
  const usual = [...paths].map((path) => (path === LIST_PATH ? firstPageOf(at(folder + path)) : at(folder + path)));
  return folder === '' || wanted === 'mcp-registry' ? usual : [url.href, ...usual];
}
