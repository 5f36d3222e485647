import { type Agent, type ClientRequest, type IncomingMessage, request as httpRequest } from 'node:http';
import { Readable } from 'node:stream';
import type { ConnectionOptions, SecureContext } from 'node:tls';
import { createAgent } from './agent.js';
import { connect, connectToProxy, credentialsOf, isTimeout, serverNameOf } from './connect.js';
import { type Deadline, msUntil } from './deadline.js';
import { DialError, statusError, toDialError } from './dial-error.js';
import { proxyRefusal } from './proxy-error.js';
import { EVENT_STREAM, type Meter, Reply } from './reply.js';
import { hostOf, type ProxyServer, type Route } from './route.js';
import { SizeLimits, sizeLimit } from './size-limits.js';

const MAX_REDIRECTS = 5;
const KEEP_ALIVE_PROBE_MS = 30_000;

export interface ClientOptions {
  /** The trust roots and any client certificate. Node's own roots by default. */
  tls?: () => SecureContext;
  /** Lets `NODE_TLS_REJECT_UNAUTHORIZED=0` apply. Only for a server that the user or the operator named. */
  mayTrustAnyCertificate?: boolean;
  /** For every request. */
  headers?: Record<string, string>;
  /** A limit beside the usual ones. */
  meter?: Meter;
}

export interface Outgoing {
  method: string;
  /** The route's own by default. */
  path?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array | Readable;
  /** It covers the reply's body too, as `signal` does. */
  deadline?: Deadline;
  signal?: AbortSignal;
  /** How long the connection may be silent. It ends with a streamed body, which a server may take long to process. */
  idleMs?: number;
  /** The size of the reply's body, in place of the usual limits. */
  maxBytes?: number;
  /** Set if it must not be sent again when a reused connection turns out to be closed. */
  atMostOnce?: boolean;
  /** Called when the last byte of the request has left. */
  onSent?: () => void;
}

/** Requests to one origin, on connections that are reused while the server keeps them open. */
export class HttpClient<Target extends Route & { path?: string } = Route> {
  private readonly agent: Agent;
  /** The proxy that gets the requests themselves, and not a request for a tunnel. */
  private readonly forwarder?: ProxyServer;
  private readonly limits = new SizeLimits();
  /** One for each request that goes to a proxy, since Node cannot cancel a request that has no socket yet. */
  private readonly connecting = new Set<AbortController>();
  private keysAgreed = false;
  private closed = false;

  constructor(
    readonly target: Target,
    private readonly options: ClientOptions = {},
  ) {
    const { url, lookup, via } = target;
    const isSecure = url.protocol === 'https:';
    const tls = isSecure ? tlsOptionsOf(url, options) : {};
    // Many proxies tunnel only to port 443. But they set the Host of what they forward from its URL.
    this.forwarder = isSecure || via?.addresses || options.headers?.host ? undefined : via?.proxy;
    const open = ({ cancel }: { cancel: AbortSignal }): ReturnType<typeof connect> =>
      this.forwarder ? connectToProxy(this.forwarder, cancel) : connect(target, tls, cancel);
    this.agent = createAgent(url, { ...tls, lookup }, via && open);
    if (isSecure) this.agent.on('keylog', () => (this.keysAgreed = true));
  }

  /** Follows no redirect. Rejects with a `DialError`, unless a streamed body fails. */
  send(outgoing: Outgoing): Promise<Reply> {
    const { body, deadline, signal } = outgoing;
    if (this.closed) return Promise.reject(new DialError('connection_closed'));
    if (signal?.aborted) return Promise.reject(abortError(signal));
    if (deadline !== undefined && msUntil(deadline) === 0) return Promise.reject(new DialError('timeout'));
    this.limits.startReply();

    return new Promise((resolve, reject) => {
      let reply: Reply | undefined;
      const request = this.start(outgoing, () => reply);
      request.on('response', (message) => {
        reply = this.replyTo(outgoing, message);
        if (!this.forwarder || !isFromProxy(message)) return resolve(reply);
        reply.destroy();
        reject(toDialError(proxyRefusal(this.forwarder.variable, reply.status)));
      });
      request.on('error', (error) => {
        const failure = toDialError(error, this.keysAgreed);
        // The server may have closed a kept connection just as we used it again.
        const isStale = !reply && request.reusedSocket && failure.reason === 'connection_closed';
        if (isStale && !outgoing.atMostOnce && !(body instanceof Readable)) resolve(this.send(outgoing));
        else reject(failure);
      });
      // A switch of protocols ends the request with neither a response nor an error.
      request.on('close', () => reply ?? reject(new DialError('protocol_error')));
      if (outgoing.onSent) request.on('finish', outgoing.onSent);
      if (body instanceof Readable) upload(body, request, reject);
      else request.end(body);
    });
  }

  /** Follows a 307 or 308 within the origin, and rejects any other redirect. */
  async follow(outgoing: Outgoing): Promise<Reply> {
    const { origin } = this.target.url;
    let path = this.pathOf(outgoing);
    for (let hops = 0; ; hops++) {
      const reply = await this.send({ ...outgoing, path });
      if (reply.status < 300 || reply.status >= 400) return reply;
      await reply.discard();
      const { location } = reply.headers;
      const next = location ? URL.parse(location, origin + path) : null;
      if (![307, 308].includes(reply.status) || next?.origin !== origin || hops === MAX_REDIRECTS)
        throw statusError(reply.status);
      path = next.pathname + next.search;
    }
  }

  /** Ends every connection, and with it any request that is under way. */
  close(): void {
    this.closed = true;
    for (const connecting of this.connecting) connecting.abort(new DialError('connection_closed'));
    this.agent.destroy();
  }

  /** A request that ends at its deadline, on its signal, or after too long a silence. */
  private start(outgoing: Outgoing, replySoFar: () => Reply | undefined): ClientRequest {
    const { deadline, signal, idleMs } = outgoing;
    const connecting = this.target.via && new AbortController();
    const request = httpRequest(this.requestOptions(outgoing, connecting?.signal));
    const stop = (error: DialError): void => {
      connecting?.abort(error);
      (replySoFar() ?? request).destroy(error);
    };
    const onAbort = (): void => stop(abortError(signal!));
    const onSilence = (): void => stop(new DialError('timeout', 'It was silent for too long.'));
    const timer =
      deadline === undefined ? undefined : setTimeout(() => stop(lateError(replySoFar())), msUntil(deadline));
    signal?.addEventListener('abort', onAbort);
    if (connecting) this.connecting.add(connecting);
    const socketTimer = idleMs === undefined ? undefined : setTimeout(onSilence, idleMs);
    if (socketTimer) request.on('socket', () => clearTimeout(socketTimer)).on('timeout', onSilence);

    return request.on('close', () => {
      clearTimeout(timer);
      clearTimeout(socketTimer);
      signal?.removeEventListener('abort', onAbort);
      if (connecting) this.connecting.delete(connecting);
    });
  }

  private requestOptions(outgoing: Outgoing, cancel: AbortSignal | undefined): object {
    const { agent, forwarder } = this;
    const { url } = this.target;
    const headers = {
      'user-agent': 'frontdesk',
      'accept-encoding': 'identity',
      ...this.options.headers,
      ...outgoing.headers,
      ...(forwarder && credentialsOf(forwarder)),
    };
    const path = (forwarder ? url.origin : '') + this.pathOf(outgoing);
    const { method, idleMs: timeout } = outgoing;
    return { agent, protocol: url.protocol, host: hostOf(url), port: url.port, method, path, headers, timeout, cancel };
  }

  private pathOf({ path }: Outgoing): string {
    const { url } = this.target;
    return path ?? this.target.path ?? url.pathname + url.search;
  }

  private replyTo({ maxBytes }: Outgoing, message: IncomingMessage): Reply {
    if (maxBytes !== undefined) return new Reply(message, sizeLimit(maxBytes));
    const reply: Reply = new Reply(message, (chunk) => this.limits.count(chunk, reply) ?? this.options.meter?.(chunk));
    return reply;
  }
}

function tlsOptionsOf(url: URL, { tls, mayTrustAnyCertificate }: ClientOptions): ConnectionOptions {
  // Without a name of ours, Node would check the certificate against the Host header.
  const options = { secureContext: tls?.(), servername: serverNameOf(url) };
  return mayTrustAnyCertificate ? options : { ...options, rejectUnauthorized: true };
}

function upload(body: Readable, request: ClientRequest, reject: (error: unknown) => void): void {
  body.on('error', (error) => {
    reject(error);
    request.destroy();
  });
  request.on('finish', () => request.setTimeout(0).setSocketKeepAlive(true, KEEP_ALIVE_PROBE_MS));
  body.pipe(request);
}

/** Outside a tunnel, only a 407 or the marks of Squid and Tinyproxy tell a proxy's error page from a server's. */
function isFromProxy({ statusCode = 0, headers }: IncomingMessage): boolean {
  const isMarked = 'x-squid-error' in headers || /^tinyproxy\b/.test(String(headers.server));
  return statusCode === 407 || (statusCode >= 400 && isMarked);
}

function abortError({ reason }: AbortSignal): DialError {
  return new DialError(isTimeout(reason) ? 'timeout' : 'connection_closed');
}

function lateError(reply: Reply | undefined): DialError {
  if (!reply) return new DialError('timeout');
  return new DialError(reply.type === EVENT_STREAM ? 'endless_stream' : 'slow_reply');
}
