import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { ChangeFollower } from '../change-log/change-follower.js';
import { Startup } from '../replica/startup.js';
import { Jobs } from './jobs.js';
import type { Queue } from './queue.js';

const REFILL_MS = 10 * 60 * 1000;

/** Keeps queues filled whose jobs schedule their own next runs, such as one for each server or peer. */
@Injectable()
export class RecurringJobs implements OnModuleDestroy {
  private readonly timers: NodeJS.Timeout[] = [];

  constructor(
    private readonly jobs: Jobs,
    private readonly follower: ChangeFollower,
    private readonly startup: Startup,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  /** Call it from a constructor. `addMissingJobs` adds every job that should exist. Returns a function that has it run again. */
  keep<Data>(queue: Queue<Data>, longestDelaySeconds: number, addMissingJobs: () => Promise<void>): () => void {
    let hasStarted = false;
    const refill = (): void => {
      if (hasStarted)
        addMissingJobs().catch((err: unknown) => this.log.warn({ err, queue: queue.name }, 'Cannot add missing jobs'));
    };
    this.jobs.register(queue);
    this.startup.onceConnected(async () => {
      // The interval may have been longer when they were added.
      await this.jobs.capDelays(queue, longestDelaySeconds);
      if (!hasStarted) this.timers.push(setInterval(refill, REFILL_MS));
      hasStarted = true;
      await addMissingJobs();
    });
    // An import brings revisions and peers without their jobs.
    this.follower.watch({ applied: () => {}, reloaded: refill });
    return refill;
  }

  onModuleDestroy(): void {
    for (const timer of this.timers) clearInterval(timer);
  }
}
