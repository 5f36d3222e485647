import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { TrustRule } from '#client/schemas';
import type { HostGrant, TrustedPublisher } from '../../platform/database/generated/client.js';
import type { DeclaredDomain } from '../../platform/settings/gitops-config.js';
import type { DomainPlan, Stored } from '../../state/records/declaration-records.js';

export function planDeclarations(declared: DeclaredDomain[], stored: Stored, ownHost: string): DomainPlan[] {
  const wanted = new Map(declared.map((domain) => [domain.org_id, domain]));
  const domains = new Map(stored.domains.map((domain) => [domain.orgId, domain]));
  const holders = new Map(stored.grants.map((grant) => [grant.host, grant]));
  const grants = byDomain(stored.grants);
  const trusts = byDomain(stored.trusts);

  return [...new Set([...wanted.keys(), ...grants.keys(), ...trusts.keys()])].map((orgId) => {
    const { hosts = [], trusted_publishers = [], require_certificate, require_approval } = wanted.get(orgId) ?? {};
    const requiresNow = domains.get(orgId)?.requireCertificate ?? false;
    const approvesNow = domains.get(orgId)?.requireApproval ?? false;
    return {
      orgId,
      create: wanted.has(orgId) && !domains.has(orgId),
      requireCertificate: require_certificate === requiresNow ? undefined : require_certificate,
      requireApproval: require_approval === approvesNow ? undefined : require_approval,
      revoke: (grants.get(orgId) ?? [])
        .filter((row) => row.declared && !hosts.includes(row.host))
        .map((row) => row.host),
      ...planHosts(orgId, hosts, holders, ownHost),
      ...planTrusts(trusted_publishers, trusts.get(orgId) ?? []),
    };
  });
}

/** The first plans, with those that they exchange a host with, so that a host never moves half-way. */
export function nextBatch(plans: DomainPlan[], size: number): DomainPlan[] {
  const givers = new Map(plans.flatMap((plan) => plan.revoke.map((host) => [host, plan])));
  const takers = new Map(plans.flatMap((plan) => plan.grant.map((host) => [host, plan])));
  const batch = new Set(plans.slice(0, size));
  for (const { grant, revoke } of batch) {
    const partners = [...grant.map((host) => givers.get(host)), ...revoke.map((host) => takers.get(host))];
    for (const partner of partners) if (partner) batch.add(partner);
  }
  return [...batch];
}

function planHosts(
  orgId: string,
  hosts: string[],
  holders: Map<string, HostGrant>,
  ownHost: string,
): Pick<DomainPlan, 'grant' | 'adoptHosts' | 'conflicts'> {
  const plan: ReturnType<typeof planHosts> = { grant: [], adoptHosts: [], conflicts: [] };
  for (const host of new Set(hosts)) {
    const holder = holders.get(host);
    if (holder?.orgId === orgId) {
      if (!holder.declared) plan.adoptHosts.push(host);
    } else if (host === ownHost) {
      plan.conflicts.push({ host, reason: "It is the registry's own host, which lists all domains." });
    } else if (holder && !holder.declared) {
      const command = `frontdesk domain revoke ${holder.orgId} ${host}`;
      const reason = `An admin granted it to "${holder.orgId}". Run \`${command}\`, then restart a replica.`;
      plan.conflicts.push({ host, reason });
    } else {
      // If a declared domain has the host, this same plan revokes it there, since a file names each host once.
      plan.grant.push(host);
    }
  }
  return plan;
}

function planTrusts(
  rules: TrustRule[],
  rows: TrustedPublisher[],
): Pick<DomainPlan, 'trust' | 'distrust' | 'adoptTrusts'> {
  const isNamed = (row: TrustedPublisher): boolean => rules.some((rule) => isDeepStrictEqual(rule, row.rule));
  const trust: DomainPlan['trust'] = [];
  for (const rule of rules) {
    const isKnown = [...rows, ...trust].some((known) => isDeepStrictEqual(rule, known.rule));
    if (!isKnown) trust.push({ id: randomBytes(8).toString('hex'), rule });
  }
  return {
    trust,
    distrust: rows.filter((row) => row.declared && !isNamed(row)).map((row) => row.id),
    adoptTrusts: rows.filter((row) => !row.declared && isNamed(row)).map((row) => row.id),
  };
}

function byDomain<Row extends { orgId: string }>(rows: Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(row.orgId) ?? [];
    group.push(row);
    groups.set(row.orgId, group);
  }
  return groups;
}
