import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toNodeHandler } from '@modelcontextprotocol/node';
import { createMcpHandler, type Prompt, type Resource, Server } from '@modelcontextprotocol/server';

export function mcpTool(name: string, more: object = {}) {
  return { name, description: `Does ${name}.`, inputSchema: { type: 'object' as const }, ...more };
}

/** A server of the official SDK on loopback. A test may change `tools` and `refuseWith`, and stop and restart it. */
export async function startMcpServer(
  tools: ReturnType<typeof mcpTool>[] = [mcpTool('plan')],
  more?: { resources: Resource[]; prompts: Prompt[] },
) {
  const handle = toNodeHandler(
    createMcpHandler(() => {
      const capabilities = { tools: {}, ...(more && { resources: {}, prompts: {} }) };
      const server = new Server({ name: 'test', version: '1' }, { capabilities });
      if (more) {
        server.setRequestHandler('resources/list', () => ({ resources: more.resources }));
        server.setRequestHandler('prompts/list', () => ({ prompts: more.prompts }));
      }
      server.setRequestHandler('tools/list', () => (self.listings++, { tools: self.tools }));
      return server;
    }),
  );
  const http = createServer((request, response) => {
    const status = self.refuseWith?.(request.headers);
    if (status) response.writeHead(status).end();
    else void handle(request, response);
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const { port } = http.address() as AddressInfo;
  const self = {
    url: `http://127.0.0.1:${port}/mcp`,
    tools,
    listings: 0,
    /** The status to answer a request with, in place of serving it. */
    refuseWith: undefined as ((headers: Record<string, unknown>) => number | undefined) | undefined,
    restart: () => once(http.listen(port, '127.0.0.1'), 'listening'),
    async stop() {
      if (!http.listening) return;
      http.close().closeAllConnections();
      await once(http, 'close');
    },
  };
  return self;
}

export type McpServer = Awaited<ReturnType<typeof startMcpServer>>;
