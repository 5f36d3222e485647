import { UnreachableError } from './errors.js';
import { type Reply, retryAfterSeconds } from './reply.js';

export interface ClientOptions {
  /** The registry's address, with any path prefix. */
  url: string;
  /** A function is asked before each request, which suits a token that expires. */
  token?: string | (() => Promise<string | undefined>);
  /** The deadline of each request, reply included. The default is a minute. */
  timeoutMs?: number;
  /** Cancels every request, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  fetch?: typeof fetch;
  /** Asked after a 429: whether to wait for its `Retry-After` and send the request again. The default is not to. */
  waitWhenLimited?: (seconds: number, retriesSoFar: number) => boolean;
}

export interface RequestParts {
  query?: Record<string, string | number | boolean | string[] | undefined>;
  headers?: Record<string, string>;
  body?: string | Uint8Array<ArrayBuffer>;
  /** Makes the request a download, of which not much more than this is read. */
  maxBytes?: number;
}

export const DEFAULT_TIMEOUT_MS = 60_000;

/** Sends a request and reads the whole reply. Only a 429 is tried again, since it says that nothing was done. */
export async function send(options: ClientOptions, method: string, path: string, parts: RequestParts): Promise<Reply> {
  for (let retries = 0; ; retries++) {
    const reply = await sendOnce(options, method, path, parts);
    const seconds = reply.status === 429 ? retryAfterSeconds(reply) : undefined;
    if (seconds === undefined || !options.waitWhenLimited?.(seconds, retries)) return reply;
    await pause(seconds * 1000, options.signal);
  }
}

/** Ends early on an abort, which the next request then reports. */
export function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener('abort', end);
    function end(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    }
  });
}

export function timedOut(): DOMException {
  return new DOMException('Timed out', 'TimeoutError');
}

/**
 * Gets the token and builds the request. Sending is left to `start`, so that a failure to get the token is not reported
 * as a network error.
 */
export async function prepare(
  options: ClientOptions,
  method: string,
  path: string,
  parts: RequestParts,
): Promise<{ url: string; start(signal: AbortSignal): Promise<Response> }> {
  const { fetch = globalThis.fetch } = options;
  const token = typeof options.token === 'function' ? await options.token() : options.token;
  // `fetch` would refuse it too, but with the token in its message.
  if (token && !/^[!-~]+$/.test(token)) throw new TypeError('A token must be printable ASCII with no spaces.');

  const url = options.url.replace(/\/+$/, '');
  const start = (signal: AbortSignal): Promise<Response> =>
    fetch(url + path + toQueryString(parts.query), {
      method,
      headers: { accept: 'application/json', ...(token && { authorization: `Bearer ${token}` }), ...parts.headers },
      body: parts.body,
      // Neither the token nor an upload may travel on to another address.
      redirect: 'manual',
      signal,
    });
  return { url, start };
}

async function sendOnce(options: ClientOptions, method: string, path: string, parts: RequestParts): Promise<Reply> {
  const { signal, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  const { url, start } = await prepare(options, method, path, parts);
  // A timer of our own, because Node 20 can collect an `AbortSignal.timeout` that only `AbortSignal.any` holds.
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(timedOut()), timeoutMs);
  try {
    const response = await start(signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal);
    const { status, headers } = response;
    if (parts.maxBytes === undefined || status !== 200) return { url, status, headers, text: await response.text() };
    return { url, status, headers, text: '', bytes: await readBytes(response, parts.maxBytes) };
  } catch (error) {
    signal?.throwIfAborted();
    throw new UnreachableError(url, error);
  } finally {
    clearTimeout(timer);
  }
}

async function readBytes({ body }: Response, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = body?.getReader();
  for (let size = 0; size <= maxBytes;) {
    const chunk = (await reader?.read())?.value as Uint8Array<ArrayBuffer> | undefined;
    if (!chunk) break;
    chunks.push(chunk);
    size += chunk.length;
  }
  await reader?.cancel();
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** A template tag that keeps each value inside its own path segment. */
export function route(literals: TemplateStringsArray, ...values: (string | number)[]): string {
  const segments = values.map((value) => {
    // No escaping helps with these: `…/hosts/..` would become the route that retires the domain.
    if (/^\.{0,2}$/.test(String(value))) throw new TypeError(`"${value}" is not a name or an id.`);
    return encodeURIComponent(value);
  });
  return String.raw({ raw: literals }, ...segments);
}

function toQueryString(query: RequestParts['query'] = {}): string {
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    [value ?? []].flat().map((item): [string, string] => [key, String(item)]),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}
