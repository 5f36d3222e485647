import { useEffect, useRef, useState } from 'preact/hooks';
import { type ChangeEvent, type FrontdeskClient, ProblemError } from '#client';
import { useSession } from '../session/session.js';
import { useChanges } from './live.js';

export interface Load<T> {
  value?: T;
  error?: unknown;
  /** Whether the answer for the present `key` is still to come. */
  isPending: boolean;
  /** Asks again, and keeps showing the value until the answer comes. */
  reload(): void;
}

export interface LoadOptions {
  /** The changes that outdate the value. */
  live?: (event: ChangeEvent) => boolean;
  /** Keeps the last key's value on screen until the next is there, as while typing. */
  keepsLast?: boolean;
}

interface Answer<T> {
  client: FrontdeskClient;
  key: string;
  value?: T;
  error?: unknown;
}

/** A burst of changes, as when a whole cluster goes down, costs one request in this time. */
const LIVE_INTERVAL_MS = 1000;

/** Asks the registry, and again when `key` or the caller changes. `key` holds all that `ask` depends on. */
export function useLoad<T>(
  ask: (client: FrontdeskClient) => Promise<T>,
  key: unknown[],
  { live, keepsLast }: LoadOptions = {},
): Load<T> {
  const { client } = useSession();
  const wanted = JSON.stringify(key);
  const [answer, setAnswer] = useState<Answer<T>>();
  const refresher = useRef<Refresher>();

  useEffect(() => {
    let isWanted = true;
    const asked = { client, key: wanted };
    refresher.current = startRefreshing(async () => {
      try {
        const value = await ask(client);
        if (isWanted) setAnswer({ ...asked, value });
      } catch (error) {
        const keeps = (last?: Answer<T>): boolean =>
          last?.client === client && last.key === wanted && !isRefusal(error);
        if (isWanted) setAnswer((last) => ({ ...asked, error, value: keeps(last) ? last?.value : undefined }));
      }
    });
    return () => {
      isWanted = false;
      refresher.current?.stop();
    };
  }, [client, wanted]);
  useChanges((event) => {
    if (live && (!event || live(event))) refresher.current?.soon();
  });

  const own = answer?.client === client ? answer : undefined;
  const isPending = own?.key !== wanted;
  return {
    value: isPending && !keepsLast ? undefined : own?.value,
    error: isPending ? undefined : own?.error,
    isPending,
    reload: () => refresher.current?.now(),
  };
}

/** After an outage the last value is still worth showing; after a refusal it is not. */
function isRefusal(error: unknown): boolean {
  return error instanceof ProblemError && error.status < 500 && error.status !== 429;
}

interface Refresher {
  now(): void;
  soon(): void;
  stop(): void;
}

/** Runs `work` at once and whenever asked, but never twice at a time, so answers cannot overtake each other. */
function startRefreshing(work: () => Promise<void>): Refresher {
  let queue = work();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isQueued = false;
  let lastStart = 0;
  function now(): void {
    stop();
    if (isQueued) return;
    isQueued = true;
    queue = queue.then(() => {
      isQueued = false;
      lastStart = Date.now();
      return work();
    });
  }
  function stop(): void {
    clearTimeout(timer);
    timer = undefined;
  }
  function soon(): void {
    timer ??= setTimeout(now, Math.max(0, lastStart + LIVE_INTERVAL_MS - Date.now()));
  }
  return { now, soon, stop };
}
