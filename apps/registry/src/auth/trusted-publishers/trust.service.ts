import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { TrustedPublisher, TrustedPublisherList, TrustRule } from '#client/schemas';
import { Database } from '../../platform/database/database.js';
import type { TrustedPublisher as TrustRow } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import { DomainRecords } from '../../state/records/domain-records.js';

@Injectable()
export class TrustService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly domains: DomainRecords,
  ) {}

  async list(orgId: string): Promise<TrustedPublisherList> {
    await this.domains.get(this.database, orgId);
    const rows = await this.database.trustedPublisher.findMany({ where: { orgId }, orderBy: { createdAt: 'asc' } });
    return { publishers: rows.map(toPublisher) };
  }

  /** Adding a rule that the domain already has changes nothing, so a set-up script can run again. */
  add(
    context: AuditContext,
    orgId: string,
    rule: TrustRule,
  ): Promise<{ publisher: TrustedPublisher; created: boolean }> {
    return this.changes.write(context, async ({ tx, announce }) => {
      await this.domains.get(tx, orgId);
      const same = await tx.trustedPublisher.findFirst({ where: { orgId, rule: { equals: rule } } });
      if (same) return { publisher: toPublisher(same), created: false };

      const id = randomBytes(8).toString('hex');
      const row = await tx.trustedPublisher.create({ data: { id, orgId, rule, createdBy: context.caller.id } });
      announce({ type: 'trust.added', subject: orgId, data: { id, ...rule } });
      return { publisher: toPublisher(row), created: true };
    });
  }

  remove(context: AuditContext, orgId: string, id: string): Promise<void> {
    return this.changes.write(context, async ({ tx, announce }) => {
      const { count } = await tx.trustedPublisher.deleteMany({ where: { orgId, id } });
      if (count === 0) throw new FrontdeskError('not_found', `"${orgId}" has no trusted publisher with this id.`);
      announce({ type: 'trust.removed', subject: orgId, data: { id } });
    });
  }
}

function toPublisher({ id, rule, createdBy, createdAt }: TrustRow): TrustedPublisher {
  return { id, rule: rule as TrustRule, created_by: createdBy, created_at: createdAt.toISOString() };
}
