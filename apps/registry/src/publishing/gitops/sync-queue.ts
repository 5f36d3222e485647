import { backoffMs } from './backoff.js';

/** Few syncs run at once, so that a start with many domains leaves database connections for requests. */
const AT_ONCE = 4;

/** Runs `sync` for each key that is due, never twice at once for one key, and again later if it returns false. */
export class SyncQueue<Key> {
  private readonly due = new Set<Key>();
  private readonly running = new Map<Key, Promise<void>>();
  private readonly retries = new Map<Key, { failures: number; timer: NodeJS.Timeout }>();
  private stopped = false;

  constructor(private readonly sync: (key: Key) => Promise<boolean>) {}

  add(key: Key): void {
    this.due.add(key);
    this.startDue();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all(this.running.values());
    for (const { timer } of this.retries.values()) clearTimeout(timer);
  }

  private startDue(): void {
    for (const key of this.due) {
      if (this.stopped || this.running.size >= AT_ONCE) return;
      if (this.running.has(key)) continue;
      this.due.delete(key);
      this.running.set(key, this.run(key));
    }
  }

  private async run(key: Key): Promise<void> {
    const { failures = 0, timer } = this.retries.get(key) ?? {};
    clearTimeout(timer);
    if (await this.sync(key)) this.retries.delete(key);
    else this.retries.set(key, { failures: failures + 1, timer: setTimeout(() => this.add(key), backoffMs(failures)) });
    this.running.delete(key);
    this.startDue();
  }
}
