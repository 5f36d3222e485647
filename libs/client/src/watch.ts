import { isOutage, ProblemError, UnreachableError } from './errors.js';
import { readEvents, type StreamEvent } from './event-stream.js';
import { refusalOf } from './reply.js';
import type { ChangeEvent } from './schemas/index.js';
import { type ClientOptions, DEFAULT_TIMEOUT_MS, pause, prepare, timedOut } from './transport.js';

export interface WatchOptions {
  /** An event's id or a `next_cursor`. The default is `now`; `0` replays the log. */
  since?: string;
  orgId?: string;
  /** Ends the iteration, with no error. So does the client's own signal. */
  signal?: AbortSignal;
  /** Told each time that the stream has opened, the first time too. */
  onOpen?: () => void;
  /** Told of each failure that will be tried again. */
  onRetry?: (error: Error, delayMs: number) => void;
}

const RETRY_MS = { first: 500, most: 15_000 };
/** The registry sends a comment far more often, so a silence this long is a dead connection. */
const SILENCE_MS = 90_000;

/** Follows the change feed. Only a refusal, or a failure to connect the first time, ends it with an error. */
export async function* watchChanges(client: ClientOptions, options: WatchOptions): AsyncGenerator<ChangeEvent> {
  const signal = AbortSignal.any([client.signal, options.signal].filter((each) => each !== undefined));
  let since = options.since ?? 'now';
  let hasConnected = false;
  for (let failures = 0; !signal.aborted; failures++) {
    let failure: Error | undefined;
    let isOpen = false;
    try {
      for await (const { id, data } of connect(client, { since, org_id: options.orgId }, signal)) {
        if (signal.aborted) return;
        if (!isOpen) options.onOpen?.();
        isOpen = hasConnected = true;
        failures = 0;
        since = id || since;
        if (data) yield parseEvent(client.url, data);
      }
    } catch (error) {
      if (signal.aborted) return;
      if (!hasConnected || !isOutage(error)) throw error;
      failure = error;
    }
    const delayMs = delayAfter(failures, failure);
    if (failure) options.onRetry?.(failure, delayMs);
    await pause(delayMs, signal);
  }
}

async function* connect(
  client: ClientOptions,
  query: Record<string, string | undefined>,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent> {
  const { url, start } = await prepare(client, 'GET', '/v1/changes', {
    query,
    headers: { accept: 'text/event-stream' },
  });
  signal.throwIfAborted();
  const connection = new AbortController();
  const close = (): void => connection.abort();
  signal.addEventListener('abort', close);
  // Only the wait for the network is timed, and not a slow consumer.
  async function within<T>(ms: number, work: Promise<T>): Promise<T> {
    const timer = setTimeout(() => connection.abort(timedOut()), ms);
    return work.finally(() => clearTimeout(timer));
  }

  try {
    const timeoutMs = client.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    const response = await within(timeoutMs, start(connection.signal));
    const { status, headers, body } = response;
    if (status !== 200 || !body || !headers.get('content-type')?.startsWith('text/event-stream')) {
      throw refusalOf({ url, status, headers, text: await within(timeoutMs, response.text()) });
    }
    // A reader, because not every browser can iterate a stream.
    const reader = body.getReader();
    yield* readEvents(async () => (await within(SILENCE_MS, reader.read())).value);
  } catch (error) {
    throw error instanceof ProblemError ? error : new UnreachableError(url, connection.signal.reason ?? error);
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

function parseEvent(url: string, text: string): ChangeEvent {
  try {
    const event = JSON.parse(text) as ChangeEvent;
    if (typeof event.type === 'string' && event.data) return event;
  } catch {
    // Refused below, like any other foreign text.
  }
  throw refusalOf({ url, status: 200, headers: new Headers({ 'content-type': 'text/event-stream' }), text: '' });
}

/** With jitter, so that the watchers of a restarted registry do not all come back at once. */
function delayAfter(failures: number, failure: Error | undefined): number {
  const backOff = Math.min(RETRY_MS.most, RETRY_MS.first * 2 ** failures) * (0.5 + Math.random() / 2);
  const asked = failure instanceof ProblemError ? (failure.retryAfterSeconds ?? 0) : 0;
  return Math.max(backOff, Math.min(asked, 3600) * 1000);
}
