import { once } from 'node:events';
import { createServer, type IncomingMessage, request as send, type ServerResponse } from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * A forward proxy that takes every host for 127.0.0.1, so it reaches nothing else. `asked` has each request line, and
 * `refuse` may give a status to answer with, or `silence`. It stops with the test.
 */
export async function startForwardProxy({ tls, login }: { tls?: ServerOptions; login?: string } = {}) {
  const sockets: Socket[] = [];
  function verdictOn({ method, url, headers }: IncomingMessage) {
    proxy.asked.push(`${method} ${url}`);
    return login && headers['proxy-authorization'] !== `Basic ${btoa(login)}` ? 407 : proxy.refuse(url!);
  }

  function forward(request: IncomingMessage, response: ServerResponse) {
    const refuse = (status: number) => response.writeHead(status, { server: 'tinyproxy/1.11.1' }).end();
    const verdict = verdictOn(request);
    if (verdict) return verdict === 'silence' || refuse(verdict);
    const { host, port, pathname, search } = new URL(request.url!);
    const { 'proxy-authorization': _, ...headers } = request.headers;
    const options = { host: '127.0.0.1', port, path: pathname + search, method: request.method, agent: false };
    const onward = send({ ...options, headers: { ...headers, host } }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
    return request.pipe(onward.on('error', () => refuse(500)));
  }

  function tunnel(request: IncomingMessage, socket: Socket) {
    const refuse = (status: number) => socket.end(`HTTP/1.0 ${status} No\r\n\r\nA page that is never shown`);
    const verdict = verdictOn(request);
    socket.on('error', () => {});
    if (verdict) return verdict === 'silence' ? socket.resume().on('end', () => socket.end()) : refuse(verdict);
    const onward = connect(Number(request.url!.split(':').at(-1)), '127.0.0.1', () => {
      socket.write('HTTP/1.0 200 Connection established\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    sockets.push(onward);
    return onward.on('error', () => refuse(500));
  }

  const server = tls ? createTlsServer(tls, forward) : createServer(forward);
  server.on('connect', tunnel).on('connection', (socket: Socket) => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => (server.close(), sockets.forEach((socket) => socket.destroy()));
  onTestFinished(stop);
  const credentials = login ? `${login.split(':').map(encodeURIComponent).join(':')}@` : '';
  const url = `${tls ? 'https' : 'http'}://${credentials}127.0.0.1:${(server.address() as AddressInfo).port}`;
  const proxy = {
    url,
    /** Sends everything here, loopback included. */
    env: { HTTPS_PROXY: url, HTTP_PROXY: url, NO_PROXY: '<-loopback>' },
    asked: [] as string[],
    refuse: (_target: string): number | 'silence' | undefined => undefined,
    sockets,
    stop,
  };
  return proxy;
}
