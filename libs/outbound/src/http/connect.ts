import { once } from 'node:events';
import { type IncomingMessage, request as httpRequest } from 'node:http';
import { connect as connectTcp, isIP, isIPv6, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import { DialError } from './dial-error.js';
import { ProxyError, proxyRefusal } from './proxy-error.js';
import { hostOf, portOf, type ProxyServer, type Route } from './route.js';

/**
 * A socket to the route's origin, directly or through a proxy's tunnel, with TLS if it is https. It may still be
 * connecting or in its handshake. `signal` only ends the wait for a proxy.
 */
export async function connect(route: Route, tls: ConnectionOptions, signal: AbortSignal): Promise<Socket> {
  const { url, lookup, via } = route;
  const socket = via && (await tunnel(via.proxy, via.addresses ?? [hostOf(url)], portOf(url), signal));
  const address = { host: hostOf(url), port: portOf(url), lookup };
  if (url.protocol !== 'https:') return socket ?? connectTcp(address).setNoDelay();
  return connectTls({ ...tls, ...address, servername: serverNameOf(url), socket });
}

/** Empty for an IP address, which TLS does not take as a name. */
export function serverNameOf(url: URL): string {
  return isIP(hostOf(url)) ? '' : url.hostname;
}

/** No address policy applies, since the proxy is the operator's choice. */
export async function connectToProxy(proxy: ProxyServer, signal: AbortSignal): Promise<Socket> {
  const url = new URL(proxy.origin);
  const isSecure = url.protocol === 'https:';
  let socket: Socket | undefined;
  try {
    socket = await connect({ url }, isSecure ? { secureContext: proxy.tls() } : {}, signal);
    await once(socket, isSecure ? 'secureConnect' : 'connect', { signal });
    return socket;
  } catch (error) {
    socket?.on('error', () => {}).destroy();
    throw failureOf(proxy, 'cannot be reached', error, signal);
  }
}

/** Goes on to the next host only if the proxy could not reach one. */
async function tunnel(proxy: ProxyServer, hosts: string[], port: number, signal: AbortSignal): Promise<Socket> {
  const [host = '', ...others] = hosts;
  try {
    return await requestTunnel(proxy, `${isIPv6(host) ? `[${host}]` : host}:${port}`, signal);
  } catch (error) {
    const isUnreachable = error instanceof ProxyError && (error.status ?? 0) >= 500;
    if (!isUnreachable || others.length === 0) throw error;
    return tunnel(proxy, others, port, signal);
  }
}

async function requestTunnel(proxy: ProxyServer, authority: string, signal: AbortSignal): Promise<Socket> {
  const socket = await connectToProxy(proxy, signal);
  const headers = { host: authority, connection: 'keep-alive', 'user-agent': 'frontdesk', ...credentialsOf(proxy) };
  const request = httpRequest({ method: 'CONNECT', path: authority, headers, createConnection: () => socket });
  try {
    const answer = await once(request.end(), 'connect', { signal });
    const [{ statusCode = 0 }, , early] = answer as [IncomingMessage, Socket, Buffer];
    if (statusCode < 200 || statusCode >= 300) throw proxyRefusal(proxy.variable, statusCode);
    if (early.length > 0) socket.unshift(early);
    return socket;
  } catch (error) {
    request.on('error', () => {});
    socket.on('error', () => {}).destroy();
    throw error instanceof ProxyError ? error : failureOf(proxy, 'opened no tunnel', error, signal);
  }
}

export function credentialsOf({ authorization }: ProxyServer): Record<string, string> {
  return authorization ? { 'proxy-authorization': authorization } : {};
}

function failureOf({ variable }: ProxyServer, what: string, error: unknown, signal: AbortSignal): unknown {
  if (!signal.aborted) return new ProxyError(variable, `${what} (${(error as NodeJS.ErrnoException).code ?? 'error'})`);
  return isTimeout(signal.reason) ? new ProxyError(variable, `${what} in time`) : signal.reason;
}

export function isTimeout(reason: unknown): boolean {
  return reason instanceof DialError ? reason.reason === 'timeout' : (reason as Error)?.name === 'TimeoutError';
}
