import type { Client } from '@modelcontextprotocol/client';
import { abortable } from './abortable.js';
import { documentUrl, httpUrl } from './addresses.js';
import { FrontdeskClient } from './client.js';
import { ConnectError } from './connect/connect-error.js';
import { Connector } from './connect/connector.js';
import { type ServerCredentials, type Token, valueOf } from './connect/credentials.js';
import type { Connectable } from './connect/endpoint.js';
import type { ConnectOptions } from './connect/open.js';
import { type Discovered, DocumentCache } from './discover/document-cache.js';
import type { ChangeEvent, SearchRequest, SearchResults } from './schemas/index.js';
import { route } from './transport.js';
import type { WatchOptions } from './watch.js';

/** The timeout for a host. Shorter than the API's, since a stale copy or a fallback may be waiting. */
const HOST_TIMEOUT_MS = 10_000;
const MAX_TIMER_MS = 2 ** 31 - 1001;

export interface FrontdeskOptions {
  /** The registry's address. Without it, the client can still discover hosts and connect to their servers. */
  url?: string;
  /** For the registry, and sent nowhere else. A function is asked before each request. */
  token?: Token;
  /** For teams' MCP servers, by origin. */
  credentials?: Record<string, ServerCredentials>;
  /** The default is ten seconds for a document or an MCP endpoint, and a minute for the registry's API. */
  timeoutMs?: number;
  /** How long an expired document may stand in while its host fails. The default is what the host allows. */
  staleIfErrorSeconds?: number;
  /** Makes every request, to any host. */
  fetch?: typeof fetch;
}

export interface DiscoverOptions {
  /** Sent to this target, for more than its public view. An empty one asks anonymously. */
  token?: Token;
  /** Asks the host even if the cached document is fresh. */
  revalidate?: boolean;
  /** Ends this call. The request goes on, since other calls may share it. */
  signal?: AbortSignal;
}

/** Finds capabilities, and connects to the servers that offer them. Keep one, since it holds the cache. */
export class Frontdesk {
  readonly #registry?: { url: URL; api: FrontdeskClient };
  readonly #token: Token;
  readonly #documents: DocumentCache;
  readonly #connector: Connector;

  constructor(options: FrontdeskOptions = {}) {
    const { token, credentials, fetch, staleIfErrorSeconds, timeoutMs = HOST_TIMEOUT_MS } = options;
    if (!(timeoutMs > 0 && timeoutMs <= MAX_TIMER_MS)) throw new TypeError('"timeoutMs" must be from 1 ms to 24 days.');
    if (!((staleIfErrorSeconds ?? 0) >= 0)) throw new TypeError('"staleIfErrorSeconds" must be 0 or more.');
    if (options.url !== undefined) {
      const url = httpUrl(options.url);
      if (!url || /[?#]/.test(url.href)) throw new TypeError('"url" must be an http(s) URL with no password or query.');
      url.pathname = url.pathname.replace(/\/*$/, '/');
      this.#registry = { url, api: new FrontdeskClient({ url: url.href, token, fetch, timeoutMs: options.timeoutMs }) };
    } else if (token) {
      throw new TypeError('"token" is for the registry, so it needs "url".');
    }
    this.#token = token;
    this.#documents = new DocumentCache({ fetch, timeoutMs, staleIfErrorSeconds });
    this.#connector = new Connector({ registry: this.#registry?.url, token, credentials, fetch, timeoutMs });
  }

  /** The registry's whole HTTP API. */
  get api(): FrontdeskClient {
    return this.#needRegistry().api;
  }

  /** A domain's discovery document: from its host or a URL, or by its `org_id` from the registry. */
  async discover(target: string | URL | { org_id: string }, options: DiscoverOptions = {}): Promise<Discovered> {
    const { signal, revalidate } = options;
    signal?.throwIfAborted();
    const url = documentUrl(this.#addressOf(target));
    const isRegistrys = this.#registry !== undefined && url.href.startsWith(this.#registry.url.href);
    const token = await abortable(valueOf(options.token ?? (isRegistrys ? this.#token : undefined)), signal);
    return abortable(this.#documents.get(url, token, revalidate), signal);
  }

  async search(q: string, options: Omit<SearchRequest, 'q'> = {}): Promise<SearchResults> {
    return this.api.capabilities.search({ ...options, q });
  }

  /** Each change as it happens, across lost connections. */
  watch(options: WatchOptions = {}): AsyncGenerator<ChangeEvent> {
    return this.api.changes.watch(options);
  }

  /** The official MCP client, connected to the server of a search result, an id or a document. The caller closes it. */
  async connect(target: string | Connectable | undefined, options: ConnectOptions = {}): Promise<Client> {
    options.signal?.throwIfAborted();
    // Allowed by the type, so that `results[0]` and `mcp_servers.name` need no check of their own.
    if (!target)
      throw new ConnectError('not_callable', 'There is nothing to connect to: no result, or no such server.');
    const found =
      typeof target === 'string' ? await abortable(this.api.capabilities.get(target), options.signal) : target;
    return this.#connector.connect(found, options);
  }

  #addressOf(target: string | URL | { org_id: string }): string {
    if (typeof target === 'string' || target instanceof URL) return String(target).trim();
    if (typeof target?.org_id !== 'string') throw new TypeError('Give a host, a URL or { org_id }.');
    // The last slash keeps an id that ends in ".json" from passing for a document.
    return this.#needRegistry().url.href + route`domains/${target.org_id}/`;
  }

  #needRegistry(): { url: URL; api: FrontdeskClient } {
    if (!this.#registry) throw new TypeError('This needs a registry: new Frontdesk({ url }).');
    return this.#registry;
  }
}
