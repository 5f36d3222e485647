import { ANONYMOUS, type Caller, type Copied, type Domain, type Manifest, viewFor } from '#manifest';
import { ServerHistories } from './server-histories.js';
import type { ServerHistory } from './server-history.js';

/** A peer's domain. It has no hosts, no revisions and no observations. */
export class CopiedDomain {
  readonly published: Domain;
  version = 0;
  private histories?: ServerHistory[];

  constructor(
    manifest: Manifest,
    private readonly copied: Copied,
  ) {
    this.published = { manifest, hosts: [], copied };
  }

  /** Only the present version of each server is known. */
  serversSeenBy(caller: Caller): ServerHistory[] {
    if (!viewFor(caller, this.published)) return [];
    const { manifest } = this.published;
    const { origin } = this.copied;
    return (this.histories ??= new ServerHistories(manifest.org_id, false, manifest, {
      histories: [],
      behindSince: origin.changed_at,
    })
      .seenBy(ANONYMOUS)
      .map((history) => Object.assign(history, { origin })));
  }
}
