import { Injectable } from '@nestjs/common';
import { textsOf } from '#content';
import { type Domain, isAsset, type Manifest, textFilesOf } from '#manifest';
import { ChangeFollower } from '../changes/change-follower.js';
import type { Projection } from '../changes/change.js';
import { Database } from '../database/database.js';
import { Prisma } from '../database/generated/client.js';
import { servedHosts } from '../domains/served-hosts.js';
import { FileStore } from '../files/file-store.js';
import { Catalog, type CatalogDomain } from './catalog.js';

/** Small, so that a full load never holds much more than the catalog itself. */
const PAGE_SIZE = 200;

interface DomainRow {
  org_id: string;
  head: number;
  require_certificate: boolean;
  manifest: string | null;
  hosts: string[];
}

/** Fills the catalog from Postgres. */
@Injectable()
export class CatalogLoader implements Projection<CatalogDomain> {
  readonly topic = 'domain';

  constructor(
    private readonly database: Database,
    private readonly catalog: Catalog,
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
    this.catalog.replace(orgIds, await this.read(Prisma.sql`d.org_id = ANY(${orgIds})`, orgIds.length));
  }

  save(): CatalogDomain[] {
    return this.catalog.unfiltered();
  }

  restore(domains: CatalogDomain[]): void {
    this.catalog.replace(this.catalog.orgIds(), domains);
  }

  /** One statement, so that a domain's revision and its hosts come from the same moment. */
  private async read(condition: Prisma.Sql, limit: number): Promise<CatalogDomain[]> {
    const rows = await this.database.$queryRaw<DomainRow[]>`
      SELECT d.org_id, d.head, d.require_certificate,
        (SELECT manifest FROM revisions r WHERE d.live AND r.org_id = d.org_id AND r.number = d.head) AS manifest,
        ARRAY(SELECT host FROM host_grants g WHERE g.org_id = d.org_id) AS hosts
      FROM domains d
      WHERE d.retired_at IS NULL AND ${condition}
      ORDER BY d.org_id LIMIT ${limit}`;
    const domains = rows.map(toCatalogDomain);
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
  if (row.manifest === null) return domain;
  const manifest = JSON.parse(row.manifest) as Manifest;
  const hosts = servedHosts(manifest, domain.grantedHosts);
  return { ...domain, published: { manifest, revision: row.head, hosts, requiresCertificate } };
}
