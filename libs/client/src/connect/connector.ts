import type { Client } from '@modelcontextprotocol/client';
import { abortable } from '../abortable.js';
import { httpUrl, isLocal } from '../addresses.js';
import { FrontdeskClient } from '../client.js';
import type { ClientOptions } from '../transport.js';
import { ConnectError } from './connect-error.js';
import { byOrigin, fetchFor, type ServerCredentials } from './credentials.js';
import { type Connectable, endpointOf } from './endpoint.js';
import type { ConnectOptions } from './open.js';

/** The most fallback endpoints to try, the same as for a probe. */
const MAX_FALLBACKS = 10;

interface ConnectorOptions extends Pick<ClientOptions, 'token' | 'fetch'> {
  registry?: URL;
  credentials?: Record<string, ServerCredentials>;
  timeoutMs: number;
}

/** Chooses a server's endpoint, and the credentials to send there. */
export class Connector {
  readonly #options: ConnectorOptions;
  readonly #credentials: Map<string, ServerCredentials>;

  constructor(options: ConnectorOptions) {
    this.#options = options;
    this.#credentials = byOrigin(options.credentials ?? {});
  }

  async connect(target: Connectable, options: ConnectOptions): Promise<Client> {
    const first = endpointOf(target);
    try {
      return await this.#open(first, target, options);
    } catch (failure) {
      if (!(failure instanceof ConnectError && failure.code === 'unreachable')) throw failure;
      // Try the declared fallbacks here: the registry switches to one only after its next probe, and may see another
      // network.
      for (const url of await abortable(this.#othersThan(first, target), options.signal)) {
        try {
          return await this.#open(url, target, options);
        } catch (error) {
          // Of a fallback's failures, only one about credentials tells the caller more than the first.
          if (!(error instanceof ConnectError) || error.code.includes('credentials')) throw error;
        }
      }
      throw failure;
    }
  }

  async #open(url: URL, target: Connectable, options: ConnectOptions): Promise<Client> {
    const { registry, timeoutMs } = this.#options;
    const { origin } = url;
    const listed = this.#credentials.get(origin);
    // A team must not be able to point a caller at the ports of the caller's own machine.
    if (isLocal(url) && !listed && !(registry && isLocal(registry))) {
      const advice = `To allow it, list it: credentials: { "${origin}": {} }.`;
      throw new ConnectError('local_endpoint', `${origin} is on this machine or its link. ${advice}`);
    }
    const credentials = listed ?? {};
    const { open } = await import('./open.js');
    return open({
      ...options,
      url,
      target,
      credentials,
      timeoutMs,
      fetch: fetchFor(origin, credentials, this.#options),
    });
  }

  async #othersThan(first: URL, { org_id, server, primary_endpoint }: Connectable): Promise<URL[]> {
    const { registry, token, fetch, timeoutMs } = this.#options;
    const api = registry && new FrontdeskClient({ url: registry.href, token, fetch, timeoutMs });
    // If the registry fails too, the server's failure is the one to report.
    const domain = org_id ? await api?.domains.get(org_id).catch(() => undefined) : undefined;
    const declared = domain?.entries.flatMap((entry) =>
      entry.kind === 'server' && entry.name === server
        ? [entry.endpoint, entry.primary_endpoint, ...(entry.fallback_endpoints ?? [])]
        : [],
    );
    const addresses = new Set([primary_endpoint, ...(declared ?? [])].flatMap((text) => httpUrl(text)?.href ?? []));
    addresses.delete(first.href);
    return [...addresses].slice(0, MAX_FALLBACKS).map((address) => new URL(address));
  }
}
