import type { TrustRule } from '#client/schemas';
import type { Caller } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import type { Domain, HostGrant, Prisma, TrustedPublisher } from '../../platform/database/generated/client.js';
import type { DeclaredDomain } from '../../platform/settings/gitops-config.js';
import { auditRow } from '../audit/audit-row.js';
import { systemContext } from '../audit/system-context.js';
import type { Write } from '../change-log/change-log.js';
import type { NewChange } from '../change-log/change.js';

const CONFIG_FILE: Caller = { id: 'config-file', scopes: [], groups: [] };
const ACTION = 'domain.declare';

/** The stored rows that the configuration file names now, and those that it once declared. */
export interface Stored {
  domains: Pick<Domain, 'orgId' | 'requireCertificate' | 'requireApproval'>[];
  grants: HostGrant[];
  trusts: TrustedPublisher[];
}

/** What must change in one domain. */
export interface DomainPlan {
  orgId: string;
  create: boolean;
  requireCertificate?: boolean;
  requireApproval?: boolean;
  grant: string[];
  revoke: string[];
  trust: { id: string; rule: TrustRule }[];
  distrust: string[];
  /** What an admin had added and the file now names too. The file owns it from then on. */
  adoptHosts: string[];
  adoptTrusts: string[];
  conflicts: { host: string; reason: string }[];
}

export async function loadStored(tx: Transaction, declared: DeclaredDomain[]): Promise<Stored> {
  const orgId = { in: declared.map((domain) => domain.org_id) };
  const host = { in: declared.flatMap((domain) => domain.hosts) };
  const select = { orgId: true, requireCertificate: true, requireApproval: true };
  const grants = [
    ...(await tx.hostGrant.findMany({ where: { declared: true } })),
    ...(await tx.hostGrant.findMany({ where: { declared: false, host } })),
  ];
  const trusts = [
    ...(await tx.trustedPublisher.findMany({ where: { declared: true } })),
    ...(await tx.trustedPublisher.findMany({ where: { declared: false, orgId } })),
  ];
  return { domains: await tx.domain.findMany({ where: { orgId, retiredAt: null }, select }), grants, trusts };
}

export function hasWork(plan: DomainPlan): boolean {
  return Object.keys(detailOf(plan)).length > 0;
}

/** One statement for each kind of row rather than for each domain, since all other writers wait meanwhile. */
export async function storePlans({ tx, announce }: Write, plans: DomainPlan[]): Promise<void> {
  if (plans.length === 0) return;
  await storeDomains(tx, plans);
  await storeHosts(tx, plans);
  await storeTrusts(tx, plans);
  for (const change of plans.flatMap(changesOf)) announce(change);
  await tx.auditEvent.createMany({
    data: plans.map((plan) =>
      auditRow(systemContext(CONFIG_FILE, ACTION, plan.orgId), { outcome: 'done', detail: detailOf(plan) }),
    ),
  });
}

export async function auditConflicts(tx: Transaction, plans: DomainPlan[]): Promise<void> {
  const data = plans
    .filter(({ conflicts }) => conflicts.length > 0)
    .map(({ orgId, conflicts }) => {
      const detail = { hosts: conflicts.map(({ host }) => host) };
      return auditRow(systemContext(CONFIG_FILE, ACTION, orgId), { outcome: 'refused', code: 'host_taken', detail });
    });
  await tx.auditEvent.createMany({ data });
}

async function storeDomains(tx: Transaction, plans: DomainPlan[]): Promise<void> {
  const created = plans.filter((plan) => plan.create).map((plan) => plan.orgId);
  await tx.domain.createMany({ data: created.map((orgId) => ({ orgId, commitAncestors: [] })), skipDuplicates: true });
  // A retired domain comes back with nothing live, so its ConfigMap must be published again.
  await tx.domain.updateMany({ where: { orgId: { in: created } }, data: { retiredAt: null } });
  await tx.configMapSync.updateMany({
    where: { orgId: { in: created } },
    data: { published: null, version: { increment: 1 } },
  });
  for (const requireCertificate of [true, false]) {
    const orgIds = plans.filter((plan) => plan.requireCertificate === requireCertificate).map((plan) => plan.orgId);
    await tx.domain.updateMany({ where: { orgId: { in: orgIds } }, data: { requireCertificate } });
  }
  for (const requireApproval of [true, false]) {
    const orgIds = plans.filter((plan) => plan.requireApproval === requireApproval).map((plan) => plan.orgId);
    await tx.domain.updateMany({ where: { orgId: { in: orgIds } }, data: { requireApproval } });
  }
}

async function storeHosts(tx: Transaction, plans: DomainPlan[]): Promise<void> {
  // Hosts are revoked before they are granted, so that one can move between domains.
  await tx.hostGrant.deleteMany({ where: { host: { in: plans.flatMap((plan) => plan.revoke) } } });
  await tx.hostGrant.createMany({
    data: plans.flatMap(({ orgId, grant }) => grant.map((host) => ({ host, orgId, declared: true }))),
  });
  const adopted = plans.flatMap((plan) => plan.adoptHosts);
  await tx.hostGrant.updateMany({ where: { host: { in: adopted } }, data: { declared: true } });
}

async function storeTrusts(tx: Transaction, plans: DomainPlan[]): Promise<void> {
  await tx.trustedPublisher.deleteMany({ where: { id: { in: plans.flatMap((plan) => plan.distrust) } } });
  await tx.trustedPublisher.createMany({
    data: plans.flatMap(({ orgId, trust }) =>
      trust.map(({ id, rule }) => ({ id, orgId, rule, createdBy: CONFIG_FILE.id, declared: true })),
    ),
  });
  const adopted = plans.flatMap((plan) => plan.adoptTrusts);
  await tx.trustedPublisher.updateMany({ where: { id: { in: adopted } }, data: { declared: true } });
}

/** The same changes as the API's routes announce. */
function changesOf(plan: DomainPlan): NewChange[] {
  const changes: Omit<NewChange, 'subject'>[] = [];
  if (plan.create) changes.push({ type: 'domain.created' });
  if (plan.requireCertificate !== undefined)
    changes.push({ type: 'domain.configured', data: { require_certificate: plan.requireCertificate } });
  if (plan.requireApproval !== undefined)
    changes.push({ type: 'domain.configured', data: { require_approval: plan.requireApproval } });
  if (plan.revoke.length > 0) changes.push({ type: 'domain.hosts_changed', data: { revoked: plan.revoke } });
  if (plan.grant.length > 0) changes.push({ type: 'domain.hosts_changed', data: { granted: plan.grant } });
  for (const id of plan.distrust) changes.push({ type: 'trust.removed', data: { id } });
  for (const { id, rule } of plan.trust) changes.push({ type: 'trust.added', data: { id, ...rule } });
  return changes.map((change) => ({ ...change, subject: plan.orgId }));
}

function detailOf(plan: DomainPlan): Prisma.InputJsonObject {
  const lists = {
    granted: plan.grant,
    revoked: plan.revoke,
    trusted: plan.trust.map(({ id, rule }) => ({ id, ...rule })),
    distrusted: plan.distrust,
    adopted: [...plan.adoptHosts, ...plan.adoptTrusts],
  };
  return {
    ...(plan.create && { created: true }),
    ...(plan.requireCertificate !== undefined && { require_certificate: plan.requireCertificate }),
    ...(plan.requireApproval !== undefined && { require_approval: plan.requireApproval }),
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
  };
}
