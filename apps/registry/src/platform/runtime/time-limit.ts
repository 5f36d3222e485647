/**
 * Runs `work` with a signal that aborts after `limitMs`, with `stop`, or once the work has ended. Not
 * `AbortSignal.any`, which in Node 20 leaves an entry on the long-lived signal for every call.
 */
export async function withTimeLimit<T>(
  limitMs: number,
  stop: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  stop.throwIfAborted();
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, limitMs);
  stop.addEventListener('abort', end);
  try {
    return await work(ending.signal);
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', end);
    end();
  }
}
