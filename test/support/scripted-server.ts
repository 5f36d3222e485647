import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { Dialler, type DiallerOptions, type ProbeRequest, probeServer, type Resolve } from '#outbound';
import { mcpTool } from './mcp-server.js';

export interface Seen {
  verb: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  rpc: { id?: unknown; method?: string; params?: any };
  socket: Socket;
}

export type Script = (seen: Seen, response: ServerResponse) => unknown;

/** A loopback server that records each request and answers as the script says. It stops with the test. */
export async function startScripted(
  script: Script,
  options: { tls?: ServerOptions; host?: string; port?: number } = {},
) {
  const { tls, host = '127.0.0.1', port: wanted = 0 } = options;
  const requests: Seen[] = [];
  const sockets: Socket[] = [];
  async function handle(request: IncomingMessage, response: ServerResponse) {
    const body = await text(request).catch(() => '');
    const { method, url, headers, socket } = request;
    const seen = { verb: method!, url: url!, headers, body, rpc: body[0] === '{' ? JSON.parse(body) : {}, socket };
    requests.push(seen);
    script(seen, response);
  }
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  // So that only the client closes a connection.
  server.keepAliveTimeout = 0;
  server.on('connection', (socket: Socket) => sockets.push(socket));
  await once(server.listen(wanted, host), 'listening');
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);
  const { port } = server.address() as AddressInfo;
  const origin = `${tls ? 'https' : 'http'}://${host}:${port}`;
  return { origin, url: `${origin}/mcp`, port, requests, sockets, stop };
}

type Lists = Record<string, (seen: Seen) => object>;

export function answer({ rpc }: Seen, response: ServerResponse, outcome: object, status = 200) {
  response.writeHead(status, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ jsonrpc: '2.0', id: rpc.id, ...outcome }));
}

export function listing(...names: string[]): Lists {
  return { 'tools/list': () => ({ tools: names.map((name) => mcpTool(name)) }) };
}

/** A POST-only MCP server that says exactly what it is told to, valid or not. */
export function speaking(era: 'modern' | 'legacy', lists: Lists = listing('plan')): Script {
  const capabilities = Object.fromEntries(Object.keys(lists).map((method) => [method.split('/')[0], {}]));
  const opening: Lists =
    era === 'modern'
      ? { 'server/discover': () => ({ supportedVersions: ['2026-07-28'], capabilities }) }
      : {
          initialize: () => ({ protocolVersion: '2025-06-18', capabilities, serverInfo: { name: 's', version: '1' } }),
        };
  const always = era === 'modern' && { resultType: 'complete', ttlMs: 0, cacheScope: 'private' };
  return (seen, response) => {
    if (seen.verb !== 'POST') return response.writeHead(405).end();
    if (seen.rpc.id === undefined) return response.writeHead(202).end();
    if (seen.rpc.method === 'initialize') response.setHeader('mcp-session-id', 'session-1');
    const result = { ...opening, ...lists }[seen.rpc.method!]?.(seen);
    if (result) return answer(seen, response, { result: { ...always, ...result } });
    answer(seen, response, { error: { code: -32_601, message: 'Unknown' } }, era === 'modern' ? 404 : 200);
  };
}

/** Its resolver knows no name unless one is given, so that no test asks a real DNS server. */
export function proberWith(options: Partial<DiallerOptions> = {}, resolve: Resolve = async () => []) {
  const dialler = new Dialler({ allowLoopback: true, ...options }, resolve);
  return (endpoint: string, more: Partial<ProbeRequest> = {}) =>
    probeServer(dialler, { orgId: 'team', endpoint, fallbacks: [], deadlineMs: 30_000, ...more });
}
