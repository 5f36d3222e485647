import { Injectable } from '@nestjs/common';
import { type Caller, normalizeHost } from '#manifest';
import { ChangeLog } from '../changes/change-log.js';
import { Dependents } from '../dependents/dependents.js';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { DomainRecords } from './domain-records.js';

/** What admins do with domains and their hosts. */
@Injectable()
export class DomainsService {
  constructor(
    private readonly changes: ChangeLog,
    private readonly records: DomainRecords,
    private readonly dependents: Dependents,
  ) {}

  /** Returns whether the domain is new. */
  create(orgId: string, hosts: string[]): Promise<boolean> {
    const names = hosts.map(checkHost);
    return this.changes.write(async (write) => {
      const isNew = !(await this.records.find(write.tx, orgId));
      if (isNew) await this.records.create(write, orgId);
      await this.records.grant(write, orgId, names);
      return isNew;
    });
  }

  grantHost(orgId: string, host: string): Promise<void> {
    const name = checkHost(host);
    return this.changes.write(async (write) => {
      await this.records.get(write.tx, orgId);
      await this.records.grant(write, orgId, [name]);
    });
  }

  revokeHost(orgId: string, host: string): Promise<void> {
    const name = checkHost(host);
    return this.changes.write(async ({ tx, announce }) => {
      await this.records.get(tx, orgId);
      const { count } = await tx.hostGrant.deleteMany({ where: { orgId, host: name } });
      if (count === 0) throw new FrontdeskError('not_found', `${name} is not granted to "${orgId}".`);
      announce({ type: 'domain.hosts_changed', subject: orgId });
    });
  }

  /** Stops serving the domain and frees its hosts. Its history stays. */
  retire(caller: Caller, orgId: string, allowBreaking: boolean): Promise<void> {
    return this.changes.write(async ({ tx, announce }) => {
      await this.records.get(tx, orgId);
      const offered = this.dependents.offeredTo(caller, orgId);
      const stranded = await this.dependents.strandedBy(tx, caller, orgId, offered);
      if (!allowBreaking) this.dependents.refuseAny(stranded);

      await tx.requirement.deleteMany({ where: { orgId } });
      await tx.hostGrant.deleteMany({ where: { orgId } });
      await tx.domain.update({
        where: { orgId },
        data: { live: false, retiredAt: new Date(), commit: null, committedAt: null, commitAncestors: [] },
      });
      announce({ type: 'domain.retired', subject: orgId });
    });
  }
}

function checkHost(text: string): string {
  const host = normalizeHost(text);
  if (!host) throw new FrontdeskError('request_invalid', `"${text}" is not a host name, such as api.example.com.`);
  return host;
}
