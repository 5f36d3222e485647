import type { PeerCopy, PeerDomain, PeerSource } from './model.js';
import type { Requests } from './requests.js';

/** What one reading of a peer works with. */
export interface Run<State = unknown> {
  source: PeerSource;
  /** Of the first document. */
  url: string;
  requests: Requests;
  now: Date;
  /** What the last run gave, unless the source's settings have changed since. */
  held?: Reading<State>;
  /** The last copy, whatever its settings were. */
  previous?: PeerCopy;
}

export interface Reading<State = unknown> {
  domains: PeerDomain[];
  state: State;
  warnings: string[];
}

export function byOrgId(domains: PeerDomain[] = []): Map<string, PeerDomain> {
  return new Map(domains.map((domain) => [domain.manifest.org_id, domain]));
}
