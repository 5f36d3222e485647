import { Inject, Injectable } from '@nestjs/common';
import { groupBy } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import { type Logger, LOGGER } from '../../platform/logging/logger.js';
import { CatalogStore } from '../../state/catalog/catalog-store.js';
import type { Write } from '../../state/change-log/change-log.js';
import type { AnnouncedChange, NewChange } from '../../state/change-log/change.js';
import { type Cause, mayRemove, plainCause, removalsIn } from './causes.js';

/**
 * Notices are limited because they are written under the write lock, and each pushes an older change out of the log.
 */
export const NOTICES_PER_WRITE = 1000;

interface Row {
  org_id: string;
  reference: string;
  target_org_id: string;
  target_reference: string;
}

/** Turns what happens to an entry into changes of the domains that require it. */
@Injectable()
export class DependentNotifier {
  constructor(
    private readonly catalog: CatalogStore,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  async notifyDependents({ tx, announce }: Write, announced: readonly AnnouncedChange[]): Promise<void> {
    const causes = await this.causesIn(tx, announced);
    if (causes.length === 0) return;
    const byTarget = groupBy(causes, (cause) => `${cause.targetOrgId} ${cause.targetReference}`);
    const targets = [...byTarget.values()].map(([cause]) => cause!);
    // Every domain's first requirement comes before any domain's second, so that the limit falls evenly.
    const rows = await tx.$queryRaw<Row[]>`
      SELECT org_id, reference, target_org_id, target_reference FROM requirements
      JOIN unnest(${targets.map((each) => each.targetOrgId)}::text[], ${targets.map((each) => each.targetReference)}::text[])
        AS t(target_org_id, target_reference) USING (target_org_id, target_reference)
      ORDER BY row_number() OVER (PARTITION BY org_id ORDER BY id), org_id LIMIT ${NOTICES_PER_WRITE + 1}`;

    let count = 0;
    for (const notice of noticesFor(rows, byTarget)) {
      if (++count > NOTICES_PER_WRITE) {
        const domains = [...new Set(targets.map((each) => each.targetOrgId))];
        return this.log.warn({ domains, limit: NOTICES_PER_WRITE }, 'A write has more dependents than are told of it');
      }
      announce(notice);
    }
  }

  private async causesIn(tx: Transaction, announced: readonly AnnouncedChange[]): Promise<Cause[]> {
    const causes = announced.flatMap((change) => plainCause(change, this.catalog) ?? []);
    const removing = announced.filter((change) => mayRemove(change, this.catalog));
    const removals: Cause[][] = [];
    for (const [targetOrgId, changes] of groupBy(removing, ({ subject }) => subject)) {
      // This reads the table, because memory may not know yet of a dependent that another replica has just published.
      const isRequired = await tx.requirement.findFirst({ where: { targetOrgId }, select: { id: true } });
      if (isRequired) removals.push(await removalsIn(tx, changes, this.catalog));
    }
    return [...removals.flat(), ...causes];
  }
}

/** Yields one notice for each dependent in turn, so that the first dependent cannot use up the limit. */
function* noticesFor(rows: Row[], byTarget: Map<string, Cause[]>): Generator<NewChange> {
  let waiting = rows.map((row) => ({
    row,
    causes: byTarget.get(`${row.target_org_id} ${row.target_reference}`) ?? [],
  }));
  for (let round = 0; waiting.length > 0; round++) {
    waiting = waiting.filter(({ causes }) => causes.length > round);
    for (const { row, causes } of waiting) {
      const { type, exposures, ...data } = causes[round]!;
      const stored = { ...data, entry: row.reference, exposures: exposures?.filter((each) => each !== undefined) };
      yield { type, subject: row.org_id, data: stored, audited: false };
    }
  }
}
