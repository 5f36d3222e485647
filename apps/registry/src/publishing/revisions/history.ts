import { Injectable } from '@nestjs/common';
import type {
  Diff,
  DiffQuery,
  RevisionDetail,
  RevisionList,
  RevisionPageQuery,
  RevisionSummary,
} from '#client/schemas';
import type { Caller, Change, Manifest } from '#manifest';
import { Database } from '../../platform/database/database.js';
import type { Domain as DomainRow, Revision } from '../../platform/database/generated/client.js';
import { domainNotFound } from '../../platform/http/org-id.js';
import { toPage } from '../../platform/http/paging.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { diffServed, getRevision, manifestOf, removedReferences } from '../../state/records/revision-records.js';
import { Dependents } from '../dependents/dependents.js';
import { withAddedDetails } from './added-details.js';

/** Reads a domain's revisions, also after it was retired. They hold every entry, so they are for owners only. */
@Injectable()
export class History {
  constructor(
    private readonly database: Database,
    private readonly domains: DomainRecords,
    private readonly dependents: Dependents,
  ) {}

  async list(orgId: string, { cursor, limit }: RevisionPageQuery): Promise<RevisionList> {
    await this.domain(orgId);
    const rows = await this.database.revision.findMany({
      where: { orgId, number: { lt: cursor } },
      orderBy: { number: 'desc' },
      take: limit + 1,
      omit: { manifest: true },
    });
    const { items, next_cursor } = toPage(rows, limit, (row) => String(row.number));
    return { revisions: items.map(toSummary), next_cursor };
  }

  async get(orgId: string, number: number): Promise<RevisionDetail> {
    const revision = await getRevision(this.database, orgId, number);
    return { ...toSummary(revision), manifest: manifestOf(revision) };
  }

  async compare(orgId: string, query: DiffQuery): Promise<Diff> {
    const { head } = await this.domain(orgId);
    const to = query.to ?? Math.max(head, 1);
    const from = query.from ?? (to > 1 ? to - 1 : undefined);
    const after = await this.manifest(orgId, to);
    const before = from === undefined ? undefined : await this.manifest(orgId, from);
    const diff = await this.diff(before, after);
    const changes = query.details ? withAddedDetails(diff.changes, after) : diff.changes;
    return { from, to, ...diff, changes, stranded: [], warnings: [] };
  }

  /** What publishing this manifest now would change. */
  async preview(caller: Caller, manifest: Manifest): Promise<Diff> {
    const orgId = manifest.org_id;
    const domain = await this.domains.find(this.database, orgId);
    const from = domain?.live ? domain.head : undefined;
    const before = from === undefined ? undefined : await this.manifest(orgId, from);
    const stranded = await this.dependents.strandedBy(
      this.database,
      caller,
      orgId,
      removedReferences(before, manifest),
    );
    return { from, ...(await this.diff(before, manifest)), stranded, warnings: [] };
  }

  private async diff(before: Manifest | undefined, after: Manifest): Promise<{ breaking: boolean; changes: Change[] }> {
    const changes = diffServed(before, after, await this.domains.grantedHosts(this.database, after.org_id));
    return { breaking: changes.some((change) => change.breaking), changes };
  }

  private async manifest(orgId: string, number: number): Promise<Manifest> {
    return manifestOf(await getRevision(this.database, orgId, number));
  }

  private async domain(orgId: string): Promise<DomainRow> {
    const domain = await this.database.domain.findUnique({ where: { orgId } });
    if (!domain) throw domainNotFound(orgId);
    return domain;
  }
}

function toSummary(revision: Omit<Revision, 'manifest'>): RevisionSummary {
  return {
    revision: revision.number,
    digest: revision.digest,
    author: revision.author,
    approver: revision.approver ?? undefined,
    commit: revision.commit ?? undefined,
    rollback_of: revision.rollbackOf ?? undefined,
    created_at: revision.createdAt.toISOString(),
  };
}
