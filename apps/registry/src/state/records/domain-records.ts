import { Inject, Injectable } from '@nestjs/common';
import type { Transaction } from '../../platform/database/database.js';
import type { Domain as DomainRow } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { domainNotFound } from '../../platform/http/org-id.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import type { Write } from '../change-log/change-log.js';

/** Reads and writes a domain's row and its host grants, for both administration and publishing. */
@Injectable()
export class DomainRecords {
  readonly ownHost: string;

  constructor(@Inject(SETTINGS) { publicUrl }: Settings) {
    this.ownHost = new URL(publicUrl).hostname;
  }

  async find(tx: Transaction, orgId: string): Promise<DomainRow | undefined> {
    return (await tx.domain.findUnique({ where: { orgId, retiredAt: null } })) ?? undefined;
  }

  async get(tx: Transaction, orgId: string): Promise<DomainRow> {
    const domain = await this.find(tx, orgId);
    if (!domain) throw domainNotFound(orgId);
    return domain;
  }

  /** A retired domain comes back with its history, but with nothing live. */
  create({ tx, announce }: Write, orgId: string): Promise<DomainRow> {
    announce({ type: 'domain.created', subject: orgId });
    return tx.domain.upsert({ where: { orgId }, create: { orgId, commitAncestors: [] }, update: { retiredAt: null } });
  }

  async grantedHosts(tx: Transaction, orgId: string): Promise<string[]> {
    const grants = await tx.hostGrant.findMany({ where: { orgId } });
    return grants.map((grant) => grant.host).toSorted();
  }

  async checkFree(tx: Transaction, orgId: string, hosts: string[]): Promise<void> {
    if (hosts.length === 0) return;
    if (hosts.includes(this.ownHost)) {
      throw new FrontdeskError('host_taken', `${this.ownHost} is the registry's own host, which lists all domains.`);
    }
    const taken = await tx.hostGrant.findFirst({ where: { host: { in: hosts }, orgId: { not: orgId } } });
    if (taken) {
      throw new FrontdeskError('host_taken', `${taken.host} is granted to "${taken.orgId}". Revoke it there first.`);
    }
  }

  async grant({ tx, announce }: Write, orgId: string, hosts: string[]): Promise<void> {
    if (hosts.length === 0) return;
    await this.checkFree(tx, orgId, hosts);
    const { count } = await tx.hostGrant.createMany({
      data: hosts.map((host) => ({ host, orgId })),
      skipDuplicates: true,
    });
    if (count > 0) announce({ type: 'domain.hosts_changed', subject: orgId, data: { granted: hosts } });
  }
}
