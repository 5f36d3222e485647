import type { PeerCopy, PeerDomain, PeerSource } from './model.js';
import type { Requests } from './requests.js';

/** What a format's reader gets for one sync of a peer. */
export interface Run<State = unknown> {
  source: PeerSource;
  /** The address of the first document. */
  url: string;
  requests: Requests;
  now: Date;
  /** What the last run gave, unless the source's settings have changed since. */
  cached?: ReadResult<State>;
  /** The last copy, whatever its settings were. */
  previous?: PeerCopy;
}

export interface ReadResult<State = unknown> {
  domains: PeerDomain[];
  state: State;
  warnings: string[];
}

export function byOrgId(domains: PeerDomain[] = []): Map<string, PeerDomain> {
  return new Map(domains.map((domain) => [domain.manifest.org_id, domain]));
}
