import { hash } from 'node:crypto';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Database, type Transaction } from '../../platform/database/database.js';
import { isOutage } from '../../platform/database/outage.js';
import { type Logger, LOGGER } from '../../platform/logging/logger.js';
import type { DeclaredDomain } from '../../platform/settings/gitops-config.js';
import { type Settings, SETTINGS } from '../../platform/settings/settings.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import {
  auditConflicts,
  type DomainPlan,
  hasWork,
  loadStored,
  storePlans,
} from '../../state/records/declaration-records.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { Startup } from '../../state/replica/startup.js';
import { nextBatch, planDeclarations } from './declaration-plan.js';

const RENEW_MS = 10_000;
const ABANDONED_SECONDS = 60;
/** Domains per transaction. A transaction has only seconds, and blocks every other write. */
const BATCH_SIZE = 250;

type Condition = (tx: Transaction) => Promise<boolean>;

/**
 * Makes the database agree with the configuration file's `domains`. The replica that starts last decides. Its file
 * stays in force only while some replica has it, so an old replica that restarts in a rolling update is overruled
 * later.
 */
@Injectable()
export class DeclaredDomains implements OnModuleDestroy {
  private readonly declared: DeclaredDomain[];
  private readonly digest: string;
  private isUnfinished = false;
  private timer?: NodeJS.Timeout;
  private renewing?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly domains: DomainRecords,
    startup: Startup,
    @Inject(SETTINGS) { config }: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.declared = config.domains ?? [];
    this.digest = hash('sha256', JSON.stringify([this.declared, config.configmaps]));
    if (config.domains) startup.onceConnected(() => this.start());
  }

  async isInForce(tx: Transaction): Promise<boolean> {
    return (await tx.appliedConfig.count({ where: { digest: this.digest } })) > 0;
  }

  /** Renews this replica's file if it is in force, or applies it if no running replica has the one that is. */
  async renew(): Promise<void> {
    const renewed = await this.database
      .$executeRaw`UPDATE applied_config SET renewed_at = now() WHERE digest = ${this.digest}`;
    if (renewed === 0 && (await isAbandoned(this.database))) await this.apply(isAbandoned);
    else if (this.isUnfinished) await this.apply((tx) => this.isInForce(tx));
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    await this.renewing;
  }

  private async start(): Promise<void> {
    await this.apply();
    this.timer = setInterval(() => {
      this.renewing ??= this.renew()
        .catch((err: unknown) => {
          if (!isOutage(err)) this.log.error({ err }, 'Cannot apply the declared domains');
        })
        .finally(() => (this.renewing = undefined));
    }, RENEW_MS).unref();
  }

  private async apply(onlyIf?: Condition): Promise<void> {
    this.isUnfinished = await this.applyBatch(onlyIf);
    // It stops if a replica with another file starts meanwhile, or each would undo the other's batches.
    while (this.isUnfinished) this.isUnfinished = await this.applyBatch((tx) => this.isInForce(tx));
  }

  /** Returns whether more is left. Each batch is planned afresh, so replicas that start together share the work. */
  private async applyBatch(onlyIf?: Condition): Promise<boolean> {
    let plans: DomainPlan[] = [];
    let pending: DomainPlan[] = [];
    let batch: DomainPlan[] = [];
    await this.changes.record(async (write) => {
      const { tx } = write;
      if (onlyIf && !(await onlyIf(tx))) return;
      plans = planDeclarations(this.declared, await loadStored(tx, this.declared), this.domains.ownHost);
      pending = plans.filter(hasWork);
      batch = nextBatch(pending, BATCH_SIZE);
      await storePlans(write, batch);
      if (!(await this.isInForce(tx))) await auditConflicts(tx, plans);
      await tx.$executeRaw`
        INSERT INTO applied_config (id, digest, renewed_at) VALUES (1, ${this.digest}, clock_timestamp())
        ON CONFLICT (id) DO UPDATE SET digest = excluded.digest, renewed_at = excluded.renewed_at`;
    });
    for (const plan of batch) this.reportWithdrawals(plan);
    if (batch.length < pending.length) return true;
    for (const plan of plans) this.reportConflicts(plan);
    return false;
  }

  private reportWithdrawals({ orgId, revoke, distrust }: DomainPlan): void {
    if (revoke.length + distrust.length === 0) return;
    const facts = { org_id: orgId, hosts: revoke, trusted_publishers: distrust };
    this.log.warn(facts, `domains: withdrew from "${orgId}" what the file no longer declares`);
  }

  private reportConflicts({ orgId, conflicts }: DomainPlan): void {
    for (const { host, reason } of conflicts)
      this.log.error({ org_id: orgId, host }, `domains: ${host} was not granted to "${orgId}". ${reason}`);
  }
}

/** Whether no replica has renewed the applied file lately. It uses the database's clock, since replicas' may differ. */
async function isAbandoned(tx: Transaction): Promise<boolean> {
  const held = await tx.$queryRaw<unknown[]>`
    SELECT id FROM applied_config WHERE renewed_at > now() - make_interval(secs => ${ABANDONED_SECONDS})`;
  return held.length === 0;
}
