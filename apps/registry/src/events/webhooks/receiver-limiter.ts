export const MAX_PER_RECEIVER = 10;
const MAX_WAITING = 90;
const MAX_WAIT_MS = 1000;

interface Receiver {
  running: number;
  waiting: Set<(admitted: boolean) => void>;
}

/** Limits the running and waiting deliveries of each receiver, so that a slow one cannot use up the others' slots. */
export class ReceiverLimiter {
  private readonly receivers = new Map<string, Receiver>();

  /** Resolves to false if no slot came free in time. Otherwise the caller must `release`. */
  async acquire(key: string): Promise<boolean> {
    const receiver = this.receivers.get(key) ?? { running: 0, waiting: new Set() };
    this.receivers.set(key, receiver);
    if (receiver.running < MAX_PER_RECEIVER) {
      receiver.running++;
      return true;
    }
    if (receiver.waiting.size >= MAX_WAITING) return false;
    return new Promise((resolve) => {
      const timer = setTimeout(settle, MAX_WAIT_MS, false);
      receiver.waiting.add(settle);
      function settle(admitted: boolean): void {
        clearTimeout(timer);
        receiver.waiting.delete(settle);
        resolve(admitted);
      }
    });
  }

  release(key: string): void {
    const receiver = this.receivers.get(key);
    if (!receiver) return;
    const [next] = receiver.waiting;
    if (next) next(true);
    else if (--receiver.running === 0) this.receivers.delete(key);
  }
}
