import { type Deadline, msUntil } from '#outbound';

/** Lets a fixed number of calls run at once. The others wait in order, each until its own deadline. */
export class Semaphore {
  private readonly waiting = new Set<() => void>();

  constructor(private free: number) {}

  /** Resolves to false if no slot came free in time. After true, `release` must be called once. */
  async take(deadline: Deadline): Promise<boolean> {
    if (this.free > 0) {
      this.free--;
      return true;
    }
    return new Promise((resolve) => {
      const end = (taken: boolean): void => {
        clearTimeout(timer);
        this.waiting.delete(admit);
        resolve(taken);
      };
      const admit = (): void => end(true);
      const timer = setTimeout(end, msUntil(deadline), false);
      this.waiting.add(admit);
    });
  }

  release(): void {
    const [next] = this.waiting;
    if (next) next();
    else this.free++;
  }
}
