import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import type { ChangeLog, Write } from '../../state/change-log/change-log.js';
import type { DraftCompiler, DraftState } from './draft-compiler.js';

const TRIES = 25;

type Commit = <R>(work: (write: Write) => Promise<R>) => Promise<R>;
type Step<T> = (state: DraftState, commit: Commit) => Promise<T>;

class ConcurrentUpdate extends Error {}

/**
 * Optimistic transactions: a draft is compiled outside the write lock, and stored only if nothing changed meanwhile.
 * One replica runs a draft's steps one at a time, so only another replica or a publish forces a retry.
 */
export class DraftTransactions {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly changes: ChangeLog,
    private readonly compiler: DraftCompiler,
  ) {}

  async run<T>(context: AuditContext, orgId: string, name: string, step: Step<T>): Promise<T> {
    const key = `${orgId}/${name}`;
    const start = (): Promise<T> => this.untilCurrent(context, orgId, name, step);
    const turn = (this.queues.get(key) ?? Promise.resolve()).then(start, start);
    this.queues.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.queues.get(key) === turn) this.queues.delete(key);
    }
  }

  private async untilCurrent<T>(context: AuditContext, orgId: string, name: string, step: Step<T>): Promise<T> {
    for (let tries = 0; tries < TRIES; tries++) {
      const state = await this.compiler.read(orgId, name);
      const commit: Commit = (work) =>
        this.changes.write(context, async (write) => {
          if (!(await this.compiler.isCurrent(write.tx, state))) throw new ConcurrentUpdate();
          return work(write);
        });
      try {
        return await step(state, commit);
      } catch (error) {
        if (!(error instanceof ConcurrentUpdate)) throw error;
      }
    }
    throw new FrontdeskError('wrong_state', 'Others keep changing this draft, so nothing was changed. Try again.');
  }
}
