export const AT_ONCE_PER_LANE = 10;
const MAX_WAITING = 90;
const PATIENCE_MS = 1000;

interface Lane {
  running: number;
  waiting: Set<(admitted: boolean) => void>;
}

/** Gives each receiver a few places and a short line, so that a fast one gets through a burst and a slow one fills no more. */
export class Lanes {
  private readonly lanes = new Map<string, Lane>();

  /** Resolves to false if no place came free in time. Otherwise the caller must `leave`. */
  async enter(key: string): Promise<boolean> {
    const lane = this.lanes.get(key) ?? { running: 0, waiting: new Set() };
    this.lanes.set(key, lane);
    if (lane.running < AT_ONCE_PER_LANE) {
      lane.running++;
      return true;
    }
    if (lane.waiting.size >= MAX_WAITING) return false;
    return new Promise((resolve) => {
      const timer = setTimeout(settle, PATIENCE_MS, false);
      lane.waiting.add(settle);
      function settle(admitted: boolean): void {
        clearTimeout(timer);
        lane.waiting.delete(settle);
        resolve(admitted);
      }
    });
  }

  leave(key: string): void {
    const lane = this.lanes.get(key);
    if (!lane) return;
    const [next] = lane.waiting;
    if (next) next(true);
    else if (--lane.running === 0) this.lanes.delete(key);
  }
}
