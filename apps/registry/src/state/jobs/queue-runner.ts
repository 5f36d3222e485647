import { setTimeout } from 'node:timers/promises';
import type { Logger } from '../../platform/logging/logger.js';
import type { Job, Queue } from './queue.js';

/** With a backlog, the runner pauses between takes for this many times as long as the last one took. */
const PAUSE_FACTOR = 20;
const LONGEST_PAUSE_MS = 5000;

/** The jobs that have run, and the next runs of those that have one. */
export interface Settlement<Data> {
  done: string[];
  next: Job<Data>[];
}

export interface JobStore<Data> {
  take(count: number): Promise<Job<Data>[]>;
  settle(settlement: Settlement<Data>): Promise<void>;
}

/** Keeps one queue's jobs running. pg-boss's own workers wait for a whole batch, so one slow job would hold up all. */
export class QueueRunner<Data> {
  private readonly running = new Set<Job<Data>>();
  private readonly finished: { id: string; next?: Omit<Job<Data>, 'id'>; at: number }[] = [];
  private waking = new AbortController();
  private stopped = false;
  private pausedUntil = 0;
  private looping?: Promise<void>;

  constructor(
    private readonly queue: Queue<Data>,
    private readonly store: JobStore<Data>,
    private readonly log: Logger,
  ) {}

  start(): void {
    this.looping = this.loop();
  }

  wake(): void {
    this.waking.abort();
  }

  /** Jobs that are still under way go back to the queue, so that another replica need not wait out their lease. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.looping;
    for (const { id, data } of this.running) this.finished.push({ id, next: { data }, at: 0 });
    await this.settle().catch(() => {});
  }

  private async loop(): Promise<void> {
    let failing = false;
    while (!this.stopped) {
      this.waking = new AbortController();
      try {
        await this.settle();
        await this.startDue();
        failing = false;
      } catch (error) {
        if (!failing) this.log.warn({ err: error, queue: this.queue.name }, 'Cannot reach the job queue');
        failing = true;
      }
      await setTimeout(this.queue.pollMs, undefined, { signal: this.waking.signal }).catch(() => {});
    }
  }

  private async settle(): Promise<void> {
    const batch = [...this.finished];
    if (batch.length === 0) return;
    const next = batch.flatMap(({ id, next: run, at }) =>
      run ? { id, data: run.data, delaySeconds: (run.delaySeconds ?? 0) - (performance.now() - at) / 1000 } : [],
    );
    await this.store.settle({ done: batch.map(({ id }) => id), next });
    this.finished.splice(0, batch.length);
  }

  private async startDue(): Promise<void> {
    const room = this.queue.concurrency - this.running.size;
    const jobs = await this.take(room);
    if (jobs.length === 0) return;
    await this.queue.prepare?.();
    for (const job of jobs) void this.run(job, jobs.length === room);
  }

  /**
   * pg-boss sorts all due jobs for each take, so many small takes from a large backlog would use up the time that is
   * needed to clear it. After a full take the next one therefore waits, unless half of the places are free.
   */
  private async take(room: number): Promise<Job<Data>[]> {
    const startedAt = performance.now();
    if (room <= 0 || (startedAt < this.pausedUntil && !this.isHalfIdle())) return [];
    const jobs = await this.store.take(room);
    const pauseMs = Math.min((performance.now() - startedAt) * PAUSE_FACTOR, LONGEST_PAUSE_MS);
    this.pausedUntil = jobs.length === room ? startedAt + pauseMs : 0;
    return jobs;
  }

  private isHalfIdle(): boolean {
    return this.running.size <= this.queue.concurrency / 2;
  }

  private async run(job: Job<Data>, moreAreDue: boolean): Promise<void> {
    this.running.add(job);
    try {
      const next = await this.queue.run(job);
      this.finished.push({ id: job.id, next, at: performance.now() });
    } catch (error) {
      if (!this.stopped) this.log.warn({ err: error, queue: this.queue.name }, 'A job failed and will run again');
    }
    this.running.delete(job);
    if (moreAreDue && this.isHalfIdle()) this.wake();
  }
}
