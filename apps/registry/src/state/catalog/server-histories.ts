import { audienceOf, type Caller, lacksRequiredCredentials, type Domain, type Manifest, viewFor } from '#manifest';
import { placeholderManifest } from './placeholder-manifest.js';
import { updateHistories, listedServersOf, type ServerHistory, type ServerVersion } from './server-history.js';

const AUDIENCES_KEPT = 16;
/** For a snapshot from before there were histories, which does not say when anything was published. */
const UNKNOWN_TIME = new Date(0).toISOString();

export interface StoredHistories {
  histories: ServerHistory[];
  /** The newest `changed_at` of their rows. */
  changedAt?: string;
  /**
   * When a release that keeps no histories last published or retired the domain, if that was after they were written.
   */
  behindSince?: string;
}

/** One domain's server histories at one moment. They are computed on first use, so a publish costs nothing here. */
export class ServerHistories {
  private all?: { histories: ServerHistory[]; guards: Domain };
  private readonly byAudience = new Map<string, ServerHistory[]>();

  constructor(
    private readonly orgId: string,
    private readonly requiresCertificate: boolean,
    private readonly live: Manifest | undefined,
    private readonly stored: StoredHistories = { histories: [], behindSince: UNKNOWN_TIME },
  ) {}

  /** The servers that the caller can see, or could until they were removed or hidden, sorted by name. */
  seenBy(caller: Caller): ServerHistory[] {
    const { histories, guards } = (this.all ??= this.prepare());
    const audience = `${audienceOf(caller, guards)} ${caller.hasCertificateAndToken === true}`;
    let seen = this.byAudience.get(audience);
    if (!seen) {
      if (this.byAudience.size >= AUDIENCES_KEPT) this.byAudience.clear();
      this.byAudience.set(audience, (seen = filtered(histories, guards, caller)));
    }
    return seen;
  }

  private prepare(): { histories: ServerHistory[]; guards: Domain } {
    const { orgId, requiresCertificate } = this;
    const { histories: stored, behindSince: at } = this.stored;
    const current = at
      ? updateHistories(stored, orgId, listedServersOf(this.live), { at, requiresCertificate })
      : stored;
    const histories = current.toSorted((a, b) => (a.name < b.name ? -1 : 1));

    // A past version is in no manifest, so each distinct rule becomes an entry for `viewFor` to judge.
    const rules = new Map(
      histories
        .flatMap(withTombstones)
        .flatMap(({ versions }) => versions.map((one) => [ruleOf(one), one.guard] as const)),
    );
    const guards = [...rules].map(([name, guard]) => ({ ...guard, name }));
    return { histories, guards: { manifest: placeholderManifest(orgId, guards), hosts: [], requiresCertificate } };
  }
}

function filtered(histories: ServerHistory[], guards: Domain, caller: Caller): ServerHistory[] {
  const met = new Set(viewFor(caller, guards)?.entries.map(({ name }) => name));
  const sees = (version: ServerVersion): boolean =>
    met.has(ruleOf(version)) && !lacksRequiredCredentials(caller, { requiresCertificate: version.requiredCertificate });
  return histories
    .flatMap((history) => withTombstones(history).find(({ versions }) => sees(versions[0]!)) ?? [])
    .map((history) =>
      history.versions.length > 1 ? { ...history, versions: history.versions.filter(sees) } : history,
    );
}

function withTombstones(history: ServerHistory): ServerHistory[] {
  return [history, ...(history.tombstones ?? [])];
}

function ruleOf({ guard: { visibility, visible_to } }: ServerVersion): string {
  return visible_to ? JSON.stringify(visible_to) : visibility;
}
