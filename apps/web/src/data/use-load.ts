import { useEffect, useRef, useState } from 'preact/hooks';
import { type ChangeEvent, type FrontdeskClient, isOutage, ProblemError } from '#client';
import { useSession } from '../session/session.js';
import { useChanges } from './live.js';
import { type Refresher, startRefreshing } from './refresher.js';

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

const RETRY_SECONDS = 15;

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
        return undefined;
      } catch (error) {
        const keeps = (last?: Answer<T>): boolean =>
          last?.client === client && last.key === wanted && !isRefusal(error);
        if (isWanted) setAnswer((last) => ({ ...asked, error, value: keeps(last) ? last?.value : undefined }));
        return retryMsAfter(error);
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
  return error instanceof ProblemError && !isOutage(error);
}

/**
 * Retries only if the registry is busy or has no database. If it was unreachable, the change stream reconnects and
 * triggers the reload.
 */
function retryMsAfter(error: unknown): number | undefined {
  if (!(error instanceof ProblemError) || isRefusal(error)) return undefined;
  return Math.max(1, error.retryAfterSeconds ?? RETRY_SECONDS) * 1000;
}
