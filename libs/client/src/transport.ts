import { UnreachableError } from './errors.js';
import type { Reply } from './reply.js';

export interface ClientOptions {
  /** The registry's address, with any path prefix. */
  url: string;
  token?: string;
  /** The deadline of each request, reply included. The default is a minute. */
  timeoutMs?: number;
  /** Cancels every request, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  fetch?: typeof fetch;
}

export interface RequestParts {
  query?: Record<string, string | number | boolean | string[] | undefined>;
  headers?: Record<string, string>;
  body?: string | Uint8Array<ArrayBuffer>;
}

const DEFAULT_TIMEOUT_MS = 60_000;

/** Sends one request and reads the whole reply. */
export async function send(options: ClientOptions, method: string, path: string, parts: RequestParts): Promise<Reply> {
  const { token, signal, timeoutMs = DEFAULT_TIMEOUT_MS, fetch = globalThis.fetch } = options;
  // `fetch` would refuse it too, but with the token in its message.
  if (token && !/^[!-~]+$/.test(token)) throw new TypeError('A token must be printable ASCII with no spaces.');

  const url = options.url.replace(/\/+$/, '');
  // A timer of our own, because Node 20 can collect an `AbortSignal.timeout` that only `AbortSignal.any` holds.
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(new DOMException('Timed out', 'TimeoutError')), timeoutMs);
  try {
    const response = await fetch(url + path + toQueryString(parts.query), {
      method,
      headers: { accept: 'application/json', ...(token && { authorization: `Bearer ${token}` }), ...parts.headers },
      body: parts.body,
      // Neither the token nor an upload may travel on to another address.
      redirect: 'manual',
      signal: signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal,
    });
    return { url, status: response.status, headers: response.headers, text: await response.text() };
  } catch (error) {
    signal?.throwIfAborted();
    throw new UnreachableError(url, error);
  } finally {
    clearTimeout(timer);
  }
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
