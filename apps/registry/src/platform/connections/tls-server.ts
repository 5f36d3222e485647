import { randomBytes } from 'node:crypto';
import type { ServerOptions } from 'node:http';
import { createServer, type Server } from 'node:https';
import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import type { Logger } from '../logging/logger.js';
import type { TlsConfig } from '../settings/tls-config.js';
import { handshakeFault } from './peer-certificates.js';
import { tlsContextFrom, tlsPaths } from './tls-files.js';
import { type BySetting, watchFiles } from './watched-files.js';

const HANDSHAKE_MS = 10_000;
/** How long requests under way may go on once a CA is removed. */
const GRACE_MS = 5000;

/** An HTTPS server that follows its certificate files until it closes. */
export function createTlsServer(tls: TlsConfig, options: ServerOptions, log: Logger): Server {
  const server = createServer({
    ...options,
    handshakeTimeout: HANDSHAKE_MS,
    requestCert: tls.client_ca_file !== undefined,
    rejectUnauthorized: tls.client_auth === 'required',
  });
  const retireConnections = trackConnections(server);

  let trusted: string[] = [];
  const load = (contents: BySetting): void => {
    const context = tlsContextFrom(contents);
    server.setSecureContext(context);
    // Resumed sessions and open connections both keep the verdict of their first handshake.
    server.setTicketKeys(randomBytes(48));
    if (trusted.some((authority) => !context.ca.includes(authority))) retireConnections();
    trusted = context.ca;
  };
  server.once('close', watchFiles(tlsPaths(tls), load, log));
  server.prependListener('tlsClientError', (error, socket) => logHandshake(error, socket, log));
  return server;
}

/** The returned function ends every connection that is open when it is called, also one still in its handshake. */
function trackConnections(server: Server): () => void {
  const open = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    open.add(socket);
    socket.once('close', () => open.delete(socket));
  });
  return () => {
    const retired = [...open];
    server.closeIdleConnections();
    setTimeout(() => retired.forEach((socket) => socket.destroy()), GRACE_MS).unref();
  };
}

function logHandshake(error: Error & { code?: string; reason?: string }, socket: TLSSocket, log: Logger): void {
  // Node closes the connection on a bad certificate and reports only the close. Other closes are usually health checks.
  const fault = socket.authorizationError ? handshakeFault(socket).message : undefined;
  const level = !fault && error.code === 'ECONNRESET' ? 'debug' : 'info';
  const reason = fault ?? error.reason ?? error.message;
  log[level]({ address: socket.remoteAddress, reason }, 'Refused a TLS handshake');
}
