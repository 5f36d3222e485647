import { FrontdeskError } from '../errors/frontdesk-error.js';

export const STREAMS_PER_CALLER = 50;
export const STREAMS_IN_ALL = 2000;

/** Counts the streams that are open on one replica. */
export class StreamQuota {
  private readonly byCaller = new Map<string, number>();
  private total = 0;

  constructor(private readonly advice: string) {}

  /** Takes a slot, and returns the function that releases it. */
  take(key: string): () => void {
    if ((this.byCaller.get(key) ?? 0) >= STREAMS_PER_CALLER) {
      throw refused(`You may hold ${STREAMS_PER_CALLER} streams at once. ${this.advice}`);
    }
    if (this.total >= STREAMS_IN_ALL)
      throw refused(`This replica already holds ${STREAMS_IN_ALL} streams. ${this.advice}`);
    this.count(key, 1);
    return () => this.count(key, -1);
  }

  private count(key: string, step: number): void {
    const count = (this.byCaller.get(key) ?? 0) + step;
    if (count > 0) this.byCaller.set(key, count);
    else this.byCaller.delete(key);
    this.total += step;
  }
}

function refused(message: string): FrontdeskError {
  return new FrontdeskError('too_many_streams', message, { retryAfterSeconds: 10 });
}
