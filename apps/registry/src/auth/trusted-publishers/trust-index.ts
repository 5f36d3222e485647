import { Injectable } from '@nestjs/common';
import type { GrantedRights, TrustRule } from '#client/schemas';
import { diffScope, publishScope } from '#manifest';
import { Database } from '../../platform/database/database.js';
import type { TrustedPublisher } from '../../platform/database/generated/client.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import type { Projection } from '../../state/change-log/change.js';
import type { VerifiedToken } from '../oauth/verified-token.js';
import { matchWorkload } from './match-workload.js';

interface Trust {
  id: string;
  orgId: string;
  rule: TrustRule;
}

/** The trusted publishers of all domains, in memory. */
@Injectable()
export class TrustIndex implements Projection<Trust> {
  readonly topic = 'trust';
  private trusts: Trust[] = [];
  private issuers = new Set<string>();
  private changeCount = 0;

  constructor(
    private readonly database: Database,
    follower: ChangeFollower,
  ) {
    follower.register(this);
  }

  get version(): number {
    return this.changeCount;
  }

  knowsIssuer(issuer: string): boolean {
    return this.issuers.has(issuer);
  }

  rightsOf({ issuer, claims }: VerifiedToken): GrantedRights[] {
    return this.trusts.flatMap(({ id, orgId, rule }) => {
      const match = rule.issuer === issuer ? matchWorkload(rule, claims) : undefined;
      if (!match) return [];
      const source = `trusted publisher ${id} of ${orgId}, for ${match.workload}`;
      return match.refusal
        ? { rule: `${source}; ${match.refusal}`, scopes: [diffScope(orgId)], groups: [] }
        : { rule: source, scopes: [publishScope(orgId)], groups: [] };
    });
  }

  async loadAll(): Promise<void> {
    this.replace([], await this.database.trustedPublisher.findMany());
  }

  async refresh(orgIds: string[]): Promise<void> {
    const rows = await this.database.trustedPublisher.findMany({ where: { orgId: { in: orgIds } } });
    const untouched = this.trusts.filter((trust) => !orgIds.includes(trust.orgId));
    this.replace(untouched, rows);
  }

  save(): Trust[] {
    return this.trusts;
  }

  restore(trusts: Trust[]): void {
    this.replace(trusts, []);
  }

  private replace(kept: Trust[], rows: TrustedPublisher[]): void {
    this.trusts = [...kept, ...rows.map(({ id, orgId, rule }) => ({ id, orgId, rule: rule as TrustRule }))];
    this.issuers = new Set(this.trusts.map((trust) => trust.rule.issuer));
    this.changeCount++;
  }
}
