import { DialError, type Reason } from './dial-error.js';

/** A moment on the clock of `performance.now()`. */
export type Deadline = number;

export function deadlineIn(ms: number): Deadline {
  return performance.now() + ms;
}

export function msUntil(deadline: Deadline): number {
  return Math.max(0, Math.ceil(deadline - performance.now()));
}

/** Stops waiting at the deadline. Stopping the work is up to the caller. */
export function within<T>(deadline: Deadline, work: Promise<T>, reason: Reason): Promise<T> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new DialError(reason)), msUntil(deadline));
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
