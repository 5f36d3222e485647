import type { Database } from '../../platform/database/database.js';
import type { LoggedChange } from '../../state/change-log/change.js';

/** The log position at which each org id was last retired. Pruning removes older changes before it removes that one. */
export class Retirements {
  private readonly seqs = new Map<string, bigint>();
  private loading?: Promise<void>;

  constructor(private readonly database: Database) {}

  /** Whether the change is from the time of an earlier team with this org id. */
  predates({ seq }: LoggedChange, orgId: string): boolean {
    return seq < (this.seqs.get(orgId) ?? 0n);
  }

  note(changes: LoggedChange[]): void {
    for (const { type, subject, seq } of changes) if (type === 'domain.retired') this.keep(subject, seq);
  }

  /** Loads the retirements from before this replica began to follow the log. */
  load(): Promise<void> {
    return (this.loading ??= this.read().catch((error: unknown) => {
      this.loading = undefined;
      throw error;
    }));
  }

  private async read(): Promise<void> {
    const rows = await this.database.$queryRaw<{ subject: string; seq: bigint }[]>`
      SELECT subject, max(seq) AS seq FROM changes WHERE type = 'domain.retired' GROUP BY subject`;
    for (const { subject, seq } of rows) this.keep(subject, seq);
  }

  private keep(orgId: string, seq: bigint): void {
    if (seq > (this.seqs.get(orgId) ?? 0n)) this.seqs.set(orgId, seq);
  }
}
