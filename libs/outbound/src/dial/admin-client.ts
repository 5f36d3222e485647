import type { Agent } from 'node:http';
import { createSecureContext, type SecureContext } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { createAgent } from '../http/agent.js';
import { connect } from '../http/connect.js';
import { type Deadline, deadlineIn } from '../http/deadline.js';
import { fromFiles } from '../http/from-files.js';
import { HttpClient, type Outgoing } from '../http/http-client.js';
import { authoritiesWith, type Trust } from '../http/pem-files.js';
import { Proxies } from '../http/proxies.js';
import type { ProxySettings } from '../http/proxy-settings.js';
import type { Reply } from '../http/reply.js';
import type { Resolve } from './resolver.js';
import { locateForAdmin, type Target } from './target.js';

const LOOKUP_MS = 5000;
const TUNNEL_MS = 10_000;
const MAX_CLIENTS = 32;

export interface AdminRequest extends Omit<Outgoing, 'path'> {
  maxBytes: number;
  /** In place of the dialler's trust roots. */
  ca?: Buffer;
}

/** PEM text. `ca` takes the place of the dialler's trust roots. */
export type OwnTls = Partial<Record<'ca' | 'cert' | 'key', Buffer>>;

/** Calls to the addresses that an admin named, such as an issuer. The allow list does not apply to them. */
export class AdminClient {
  private readonly proxies: Proxies;
  /** A client that is dropped needs no closing, since its connections end once they are idle. */
  private readonly clients = new LRUCache<string, { http: HttpClient; tls?: SecureContext }>({ max: MAX_CLIENTS });

  constructor(
    private readonly trust: Trust,
    private readonly resolve: Resolve,
    proxy: ProxySettings | undefined,
  ) {
    this.proxies = new Proxies(proxy, true);
  }

  locate(url: string, deadline: Deadline): Promise<Target> {
    return locateForAdmin(url, deadline, this.resolve, this.proxies);
  }

  /** Follows no redirect. The reply's body must be read or destroyed. Rejects with a `DialError`. */
  async send(address: string, { ca, ...request }: AdminRequest): Promise<Reply> {
    const target = await this.locate(address, request.deadline ?? deadlineIn(LOOKUP_MS));
    const { url } = target;
    const http = this.clientFor(target, url.protocol === 'https:' ? this.contextWith({ ca }) : undefined);
    const headers = { ...basicAuthorizationOf(url), ...request.headers };
    return http.send({ ...request, path: url.pathname + url.search, headers });
  }

  /** For a library that makes its own requests to this URL. It gets the proxy and the trust roots, and no policy. */
  agentFor(url: URL, own: OwnTls): Agent {
    const tls = own.ca || own.cert ? fromFiles([this.trust.caFile], () => this.contextWith(own)) : this.trust.tls;
    return createAgent(url, {}, async () => {
      const options = url.protocol === 'https:' ? { secureContext: tls() } : {};
      return connect(await this.proxies.locate(url), options, AbortSignal.timeout(TUNNEL_MS));
    });
  }

  private contextWith({ ca, cert, key }: OwnTls): SecureContext {
    const { caFile, tls } = this.trust;
    return ca || cert ? createSecureContext({ ca: ca ?? (caFile && authoritiesWith(caFile)), cert, key }) : tls();
  }

  /** Connections are reused for as long as the name's addresses and the trust roots stay the same. */
  private clientFor(target: Target, tls: SecureContext | undefined): HttpClient {
    const key = [target.url.origin, target.via?.addresses?.length, ...target.addresses.toSorted()].join(' ');
    const kept = this.clients.get(key);
    if (kept && kept.tls === tls) return kept.http;
    const http = new HttpClient(target, { tls: tls && (() => tls), mayTrustAnyCertificate: true });
    this.clients.set(key, { http, tls });
    return http;
  }
}

function basicAuthorizationOf({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  return { authorization: `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}` };
}
