import { Injectable } from '@nestjs/common';
import { textsOf } from '#content';
import { type Domain, isAsset, type Manifest, textFilesOf } from '#manifest';
import { Database } from '../../platform/database/database.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { ChangeFollower } from '../change-log/change-follower.js';
import type { Projection } from '../change-log/change.js';
import { FileStore } from '../files/file-store.js';
import { type CatalogDomain, CatalogStore } from './catalog-store.js';
import { servedHosts } from './served-hosts.js';
import type { StoredHistories } from './server-histories.js';
import { hasExpired, type ServerHistory } from './server-history.js';

/** Pages are small, so that a full load never needs much more memory than the catalog itself. */
const PAGE_SIZE = 200;

interface DomainRow {
  org_id: string;
  head: number;
  require_certificate: boolean;
  manifest: string | null;
  hosts: string[];
  retired_at: Date | null;
  /** Only the histories that changed since they were last loaded. */
  histories: string[];
  histories_changed_at: Date | null;
  behind_since: Date | null;
}

/** Fills the catalog from Postgres. */
@Injectable()
export class CatalogLoader implements Projection<CatalogDomain> {
  readonly topic = 'domain';

  constructor(
    private readonly database: Database,
    private readonly catalog: CatalogStore,
    private readonly files: FileStore,
    follower: ChangeFollower,
  ) {
    follower.register(this);
  }

  async loadAll(): Promise<void> {
    const domains: CatalogDomain[] = [];
    let page: CatalogDomain[];
    do {
      page = await this.read(Prisma.sql`d.org_id > ${domains.at(-1)?.orgId ?? ''}`, PAGE_SIZE);
      domains.push(...page);
    } while (page.length === PAGE_SIZE);
    this.restore(domains);
  }

  async refresh(orgIds: string[]): Promise<void> {
    const loaded = new Map(orgIds.map((orgId) => [orgId, this.catalog.storedServersOf(orgId)]));
    this.catalog.replace(orgIds, await this.read(Prisma.sql`d.org_id = ANY(${orgIds})`, orgIds.length, loaded));
  }

  save(): CatalogDomain[] {
    return this.catalog.all();
  }

  restore(domains: CatalogDomain[]): void {
    this.catalog.replace(this.catalog.historyIds(), domains);
  }

  /** Reads in one statement, so that a domain's revision, hosts and server histories come from the same moment. */
  private async read(
    condition: Prisma.Sql,
    limit: number,
    loaded = new Map<string, StoredHistories | undefined>(),
  ): Promise<CatalogDomain[]> {
    const loadedUpTo = JSON.stringify(
      Object.fromEntries([...loaded].map(([orgId, stored]) => [orgId, stored?.changedAt])),
    );
    const rows = await this.database.$queryRaw<DomainRow[]>`
      SELECT d.org_id, d.head, d.require_certificate, d.retired_at,
        (SELECT manifest FROM revisions r WHERE d.live AND r.org_id = d.org_id AND r.number = d.head) AS manifest,
        ARRAY(SELECT host FROM host_grants g WHERE g.org_id = d.org_id) AS hosts,
        ARRAY(SELECT history FROM server_histories h WHERE h.org_id = d.org_id
          AND h.changed_at > coalesce(${loadedUpTo}::text::jsonb ->> d.org_id, '-infinity')::timestamptz) AS histories,
        (SELECT max(changed_at) FROM server_histories h WHERE h.org_id = d.org_id) AS histories_changed_at,
        CASE WHEN NOT d.live OR d.servers_revision IS DISTINCT FROM d.head THEN coalesce(d.retired_at,
          (SELECT created_at FROM revisions r WHERE r.org_id = d.org_id AND r.number = d.head)) END AS behind_since
      FROM domains d
      WHERE (d.retired_at IS NULL OR EXISTS (SELECT FROM server_histories h WHERE h.org_id = d.org_id)) AND ${condition}
      ORDER BY d.org_id LIMIT ${limit}`;
    const domains = rows.map((row) => ({ ...toCatalogDomain(row), servers: toHistories(row, loaded.get(row.org_id)) }));
    for (const { published } of domains) if (published) await this.addTexts(published);
    return domains;
  }

  private async addTexts(domain: Domain): Promise<void> {
    const { manifest } = domain;
    const files = manifest.entries.filter(isAsset).flatMap(textFilesOf);
    if (files.length === 0) return;
    const known = this.catalog.textsIn(manifest.org_id);
    const unknown = files.map(({ digest }) => digest).filter((digest) => known[digest] === undefined);
    domain.texts = textsOf(manifest, await this.files.readAll(manifest.org_id, unknown), known);
  }
}

function toCatalogDomain(row: DomainRow): CatalogDomain {
  const requiresCertificate = row.require_certificate;
  const domain = { orgId: row.org_id, grantedHosts: row.hosts.toSorted(), requiresCertificate };
  if (row.retired_at) return { ...domain, isRetired: true };
  if (row.manifest === null) return domain;
  const manifest = JSON.parse(row.manifest) as Manifest;
  const hosts = servedHosts(manifest, domain.grantedHosts);
  return { ...domain, published: { manifest, revision: row.head, hosts, requiresCertificate } };
}

function toHistories(row: DomainRow, loaded: StoredHistories | undefined): StoredHistories {
  const now = Date.now();
  const read = row.histories.map((text) => JSON.parse(text) as ServerHistory);
  const byName = new Map([...(loaded?.histories ?? []), ...read].map((history) => [history.name, history]));
  return {
    histories: [...byName.values()].filter((history) => !hasExpired(history, now)),
    changedAt: row.histories_changed_at?.toISOString(),
    behindSince: row.behind_since?.toISOString(),
  };
}
