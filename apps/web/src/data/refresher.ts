/** While changes keep coming, as in a large registry they may all day, the pause between requests grows. */
const PAUSE_MS = { least: 1000, most: 10_000 };
const GROWTH = 1.5;

export interface Refresher {
  now(): void;
  /** Refreshes once the current pause is over. */
  soon(): void;
  stop(): void;
}

/**
 * Runs `work` at once and whenever asked, but never twice at a time, so answers cannot overtake each other.
 * If `work` resolves to a number, it runs again after that many milliseconds, and `soon` does not hurry it.
 */
export function startRefreshing(work: () => Promise<number | undefined>): Refresher {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isQueued = false;
  let isStopped = false;
  let pace = { dueAt: 0, pauseMs: PAUSE_MS.least };
  let queue = run();

  async function run(): Promise<void> {
    isQueued = false;
    const retryMs = isStopped ? undefined : await work();
    if (retryMs === undefined || isStopped) return;
    clearTimeout(timer);
    timer = setTimeout(now, retryMs);
  }
  function now(): void {
    clearTimeout(timer);
    timer = undefined;
    if (!isQueued) queue = queue.then(run);
    isQueued = true;
  }
  function soon(): void {
    if (timer !== undefined || isQueued) return;
    const waitMs = Math.max(0, pace.dueAt - Date.now());
    pace = paceAfter(pace, Date.now());
    timer = setTimeout(now, waitMs);
  }
  function stop(): void {
    isStopped = true;
    clearTimeout(timer);
  }
  return { now, soon, stop };
}

export interface Pace {
  /** The earliest time for the next refresh. */
  dueAt: number;
  pauseMs: number;
}

/** The pace once a change at the time `at` has scheduled a refresh. One quiet pause resets it. */
export function paceAfter({ dueAt, pauseMs: last }: Pace, at: number): Pace {
  const pauseMs = at < dueAt ? Math.min(PAUSE_MS.most, last * GROWTH) : PAUSE_MS.least;
  return { dueAt: Math.max(at, dueAt) + pauseMs, pauseMs };
}
