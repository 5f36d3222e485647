import { Injectable } from '@nestjs/common';
import type { DomainSettings } from '#client/schemas';
import { normalizeHost, referenceOf } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import { releaseFiles } from '../../state/files/held-files.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { getRevision, manifestOf } from '../../state/records/revision-records.js';
import { recordServers } from '../../state/records/server-history-records.js';
import { Dependents, refuseStranded } from '../dependents/dependents.js';
import { retirement } from './retirement.js';

/** What admins do with domains and their hosts. */
@Injectable()
export class DomainsService {
  constructor(
    private readonly changes: ChangeLog,
    private readonly records: DomainRecords,
    private readonly dependents: Dependents,
  ) {}

  /** Returns whether the domain is new. */
  create(context: AuditContext, orgId: string, hosts: string[]): Promise<boolean> {
    const names = hosts.map(checkHost);
    return this.changes.write(context, async (write) => {
      const isNew = !(await this.records.find(write.tx, orgId));
      if (isNew) await this.records.create(write, orgId);
      await this.records.grant(write, orgId, names);
      return isNew;
    });
  }

  configure(context: AuditContext, orgId: string, settings: DomainSettings): Promise<void> {
    return this.changes.write(context, async ({ tx, announce }) => {
      const domain = await this.records.get(tx, orgId);
      const requireCertificate = settings.require_certificate ?? domain.requireCertificate;
      const requireApproval = settings.require_approval ?? domain.requireApproval;
      if (requireCertificate === domain.requireCertificate && requireApproval === domain.requireApproval) return;
      await tx.domain.update({ where: { orgId }, data: { requireCertificate, requireApproval } });
      announce({ type: 'domain.configured', subject: orgId, data: settings });
    });
  }

  grantHost(context: AuditContext, orgId: string, host: string): Promise<void> {
    const name = checkHost(host);
    return this.changes.write(context, async (write) => {
      await this.records.get(write.tx, orgId);
      await this.records.grant(write, orgId, [name]);
    });
  }

  revokeHost(context: AuditContext, orgId: string, host: string): Promise<void> {
    const name = checkHost(host);
    return this.changes.write(context, async ({ tx, announce }) => {
      await this.records.get(tx, orgId);
      const { count } = await tx.hostGrant.deleteMany({ where: { orgId, host: name } });
      if (count === 0) throw new FrontdeskError('not_found', `${name} is not granted to "${orgId}".`);
      announce({ type: 'domain.hosts_changed', subject: orgId, data: { revoked: [name] } });
    });
  }

  /** Stops serving the domain and frees its hosts. Its publishers lose their trust. Its history stays. */
  retire(context: AuditContext, orgId: string, allowBreaking: boolean): Promise<void> {
    return this.changes.write(context, async ({ tx, announce }) => {
      const domain = await this.records.get(tx, orgId);
      const live = domain.live ? await getRevision(tx, orgId, domain.head) : undefined;
      const last = live && manifestOf(live);
      const entries = last?.entries ?? [];
      const stranded = await this.dependents.strandedBy(tx, context.caller, orgId, new Set(entries.map(referenceOf)));
      if (!allowBreaking) refuseStranded(stranded);

      await recordServers(tx, domain, last && { manifest: last, createdAt: live.createdAt }, undefined);
      await tx.requirement.deleteMany({ where: { orgId } });
      await tx.hostGrant.deleteMany({ where: { orgId } });
      await tx.draft.deleteMany({ where: { orgId } });
      await tx.approval.deleteMany({ where: { orgId } });
      await releaseFiles(tx, orgId);
      const trusts = await tx.trustedPublisher.deleteMany({ where: { orgId } });
      if (trusts.count > 0) announce({ type: 'trust.removed', subject: orgId });
      await tx.domain.update({
        where: { orgId },
        data: { live: false, retiredAt: new Date(), commit: null, committedAt: null, commitAncestors: [] },
      });
      announce(retirement(orgId, last, domain.requireCertificate));
    });
  }
}

function checkHost(text: string): string {
  const host = normalizeHost(text);
  if (!host) throw new FrontdeskError('request_invalid', `"${text}" is not a host name, such as api.example.com.`);
  return host;
}
