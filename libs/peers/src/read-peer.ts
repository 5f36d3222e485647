import { hash } from 'node:crypto';
import { WANT_SIGNATURE_HEADER } from '#formats';
import { PEER_LIMITS } from './limits.js';
import { locate, type Location } from './locate.js';
import { type Get, type KnownPeerType, PEER_TYPES, type PeerCopy, type PeerSource, type PeerType } from './model.js';
import { normalizeCopy } from './normalize-copy.js';
import { PeerError, tooMany } from './peer-error.js';
import { readAct } from './readers/act.js';
import { readAgentCapabilities } from './readers/agent-capabilities.js';
import { readArd } from './readers/ard.js';
import { readFrontdesk } from './readers/frontdesk.js';
import { readMcpJson } from './readers/mcp-json.js';
import { readMcpRegistry } from './readers/mcp-registry.js';
import { Requests } from './requests.js';
import type { ReadResult, Run } from './run.js';

interface CopyState {
  /** A digest of the settings that shape a copy. Under other settings, an unchanged document must be read again. */
  settings: string;
  url: string;
  reader: unknown;
}

const READERS: Record<KnownPeerType, (run: Run<never>) => Promise<ReadResult>> = {
  'agent-capabilities': readAgentCapabilities,
  frontdesk: readFrontdesk,
  ard: readArd,
  act: readAct,
  'mcp-json': readMcpJson,
  'mcp-registry': readMcpRegistry,
};
const SIGNED_TYPES: PeerType[] = ['auto', 'agent-capabilities', 'frontdesk'];

/**
 * The whole present copy of a peer, with every entry public. It is `previous` itself if nothing changed, and otherwise
 * shares its unchanged domains. Rejects with a `PeerError` if the peer is down, sends an invalid document or fails
 * verification.
 */
export async function readPeer(
  source: PeerSource,
  get: Get,
  previous: PeerCopy | undefined,
  now: Date,
): Promise<PeerCopy> {
  checkSource(source);
  const requests = new Requests(get, source.verify ? { [WANT_SIGNATURE_HEADER]: '1' } : {});
  const settings = settingsOf(source);
  const state = previous?.state as Partial<CopyState> | null | undefined;
  const known = previous && state?.settings === settings ? { ...previous, url: state.url! } : undefined;

  const read = async ({ type, url }: Location): Promise<PeerCopy> => {
    checkSource({ ...source, type });
    const cached = known?.url === url ? { ...known, state: state!.reader as never } : undefined;
    const result = await READERS[type]({ source, url, requests, now, cached, previous });
    checkSize(result);
    return normalizeCopy(
      { ...result, type, state: { settings, url, reader: result.state } satisfies CopyState },
      previous,
    );
  };
  if (!known) return read(await locate(source.url, source.type, requests));
  try {
    return await read(known);
  } catch (thrown) {
    if (!(thrown instanceof PeerError) || thrown.code !== 'peer_not_found') throw thrown;
    // The document may have moved to its format's other path. Other formats are not tried, since one would replace the
    // copy with a different one.
    const moved = await requests.attempt(() => locate(source.url, known.type, requests));
    if (moved instanceof PeerError || moved.url === known.url) throw thrown;
    return read(moved);
  }
}

function checkSource({ url, type, verify }: PeerSource): void {
  const refuse = (message: string): PeerError => new PeerError('peer_misconfigured', message);
  if (!/^https?:$/.test(URL.parse(url)?.protocol ?? ''))
    throw refuse("A peer's URL must start with https:// or http://.");
  if (!PEER_TYPES.includes(type)) throw refuse(`A peer's type must be one of ${PEER_TYPES.join(', ')}.`);
  if (verify && !SIGNED_TYPES.includes(type)) {
    throw refuse(`A peer of type "${type}" cannot be verified: only agent-capabilities.json is signed.`);
  }
}

/** A digest of the source's settings. It leaves out the keys, since signatures are checked on every sync anyway. */
function settingsOf({ url, type, orgId, include = [], exclude = [], verify }: PeerSource): string {
  return hash('sha256', JSON.stringify([url, type, orgId, include, exclude, !!verify]), 'base64url');
}

function checkSize({ domains }: ReadResult): void {
  if (domains.length > PEER_LIMITS.domains) throw tooMany('domains', PEER_LIMITS.domains);
  const entries = domains.reduce((sum, { manifest }) => sum + manifest.entries.length, 0);
  if (entries > PEER_LIMITS.entries) throw tooMany('entries', PEER_LIMITS.entries);
}
