import type { PublicKeys } from '#formats';
import type { Manifest, ServerStatus } from '#manifest';

export const PEER_TYPES = [
  'auto',
  'agent-capabilities',
  'frontdesk',
  'ard',
  'act',
  'mcp-json',
  'mcp-registry',
] as const;
export type PeerType = (typeof PEER_TYPES)[number];
export type KnownPeerType = Exclude<PeerType, 'auto'>;

export interface Answer {
  status: number;
  /** By lower-case name. */
  headers: Record<string, string | undefined>;
  body: Uint8Array;
  /** After redirects. */
  url: string;
}

/**
 * Makes every request of this library. Its implementation owns the address policy, credentials, redirects, the time
 * limit and the size of one answer.
 */
export type Get = (url: string, headers: Record<string, string>) => Promise<Answer>;

export interface PeerSource {
  url: string;
  type: PeerType;
  /** For a document that names no org id of its own. A signed one must be this domain's. */
  orgId?: string;
  include?: string[];
  exclude?: string[];
  verify?: { keys: PublicKeys; host?: string; maxAgeSeconds?: number };
}

export interface PeerServerState {
  status: ServerStatus;
  reason?: string;
  since?: string;
}

export interface PeerDomain {
  manifest: Manifest;
  /** The document that it came from. */
  url: string;
  /** Each server's status, as the peer reports it. */
  states?: Record<string, PeerServerState>;
  /** Set while its own document fails and the rest of the peer answers. */
  staleSince?: string;
  /** Plain JSON that the format's reader keeps between syncs. */
  state?: unknown;
}

export interface PeerCopy {
  type: KnownPeerType;
  domains: PeerDomain[];
  /** Validators and cursors: small plain JSON. */
  state: unknown;
  warnings: string[];
}
