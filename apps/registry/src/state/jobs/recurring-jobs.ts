import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { ChangeFollower } from '../change-log/change-follower.js';
import { Startup } from '../replica/startup.js';
import { Jobs } from './jobs.js';
import type { Queue } from './queue.js';

const TOP_UP_MS = 10 * 60 * 1000;

/** Keeps queues filled whose jobs book their own next runs, such as one for each server or peer. */
@Injectable()
export class StandingJobs implements OnModuleDestroy {
  private readonly timers: NodeJS.Timeout[] = [];

  constructor(
    private readonly jobs: Jobs,
    private readonly follower: ChangeFollower,
    private readonly startup: Startup,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  /** Call it from a constructor. `book` adds every job that should exist. Returns a function that has it run again. */
  keep<Data>(queue: Queue<Data>, longestDelaySeconds: number, book: () => Promise<void>): () => void {
    let hasStarted = false;
    const topUp = (): void => {
      if (hasStarted) book().catch((err: unknown) => this.log.warn({ err, queue: queue.name }, 'Cannot book jobs'));
    };
    this.jobs.register(queue);
    this.startup.onceConnected(async () => {
      // The interval may have been longer when they were booked.
      await this.jobs.capDelays(queue, longestDelaySeconds);
      if (!hasStarted) this.timers.push(setInterval(topUp, TOP_UP_MS));
      hasStarted = true;
      await book();
    });
    // An import brings revisions and peers without their jobs.
    this.follower.watch({ applied: () => {}, reloaded: topUp });
    return topUp;
  }

  onModuleDestroy(): void {
    for (const timer of this.timers) clearInterval(timer);
  }
}
