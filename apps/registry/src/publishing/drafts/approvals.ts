import { Inject, Injectable } from '@nestjs/common';
import type * as api from '#client/schemas';
import type { Caller, Manifest } from '#manifest';
import { Database, type Transaction } from '../../platform/database/database.js';
import type { Approval } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import { closePending, termsOf, toApprovalSummary } from '../../state/records/approval-records.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { withAddedDetails } from '../revisions/added-details.js';
import { History } from '../revisions/history.js';
import { Publisher } from '../revisions/publisher.js';
import { checkSecondPerson, refuseWorkload } from './second-person.js';

/** Shows and decides what waits for a second person. `Publisher` makes the requests. */
@Injectable()
export class Approvals {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly domains: DomainRecords,
    private readonly publisher: Publisher,
    private readonly history: History,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async list(orgId: string): Promise<api.ApprovalList> {
    const { requireApproval } = await this.domains.get(this.database, orgId);
    const rows = await this.database.approval.findMany({
      where: { orgId },
      orderBy: { createdAt: 'desc' },
      omit: { manifest: true },
    });
    return { require_approval: requireApproval, approvals: rows.map(toApprovalSummary) };
  }

  async get(caller: Caller, orgId: string, id: string): Promise<api.ApprovalDetail> {
    const row = await find(this.database, orgId, id);
    if (row.manifest === null) return toApprovalSummary(row);
    const manifest = JSON.parse(row.manifest) as Manifest;
    const { changes, stranded } = await this.history.preview(caller, manifest);
    return { ...toApprovalSummary(row), changes: withAddedDetails(changes, manifest), stranded };
  }

  approve(context: AuditContext, orgId: string, id: string, request: api.ApproveRequest): Promise<api.Publication> {
    const { caller } = context;
    return this.changes.write(context, async (write) => {
      const row = await this.decidable(write.tx, caller, orgId, id);
      if (request.digest !== row.digest)
        throw new FrontdeskError(
          'revision_mismatch',
          `Approval ${id} is for other content than that digest. Review it.`,
        );
      const { mayGrant, allowBreaking, ...terms } = termsOf(row);
      const publication = await this.publisher.addRevision(write, caller, JSON.parse(row.manifest!) as Manifest, {
        ...terms,
        allowBreaking: allowBreaking || request.allow_breaking,
        approved: { requester: row.requester, mayGrant },
      });
      await closePending(write, row, 'approved', { decidedBy: caller.id, revision: publication.revision });
      return publication;
    });
  }

  reject(
    context: AuditContext,
    orgId: string,
    id: string,
    { reason }: api.RejectRequest,
  ): Promise<api.ApprovalSummary> {
    const { caller } = context;
    return this.changes.write(context, async (write) => {
      const row = await this.decidable(write.tx, caller, orgId, id);
      return toApprovalSummary(await closePending(write, row, 'rejected', { decidedBy: caller.id, reason }));
    });
  }

  private async decidable(tx: Transaction, caller: Caller, orgId: string, id: string): Promise<Approval> {
    const row = await find(tx, orgId, id);
    if (row.status !== 'pending') throw new FrontdeskError('wrong_state', `Approval ${id} is already ${row.status}.`);
    const workloadIssuers = this.settings.config.issuers
      .filter((each) => each.workloads_only)
      .map((each) => each.issuer);
    refuseWorkload(caller, workloadIssuers);
    await checkSecondPerson(tx, caller, row.contributors);
    return row;
  }
}

async function find(tx: Transaction, orgId: string, id: string): Promise<Approval> {
  const row = await tx.approval.findUnique({ where: { id, orgId } });
  if (!row) throw new FrontdeskError('approval_not_found', `"${orgId}" has no approval ${id}.`);
  return row;
}
