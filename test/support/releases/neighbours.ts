import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { DOCUMENT } from '../api.js';
import { startMcpServer } from '../mcp-server.js';
import { CHARGE_TOOLS } from '../two-teams.js';

const PEER = { org_id: 'partner', skills: [{ name: 'ship-parcel', description: 'Ship a parcel.' }] };

/** All that a registry in use talks to: a team's MCP server, a peer, an embeddings API and two webhook receivers. */
export async function startNeighbours() {
  const charges = await startMcpServer(CHARGE_TOOLS);
  const toBusyReceiver: { headers: IncomingHttpHeaders; body: string }[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const reply = (value: object) => response.setHeader('content-type', 'application/json').end(JSON.stringify(value));
    switch (request.url) {
      case DOCUMENT:
        return reply(PEER);
      case '/v1/embeddings':
        return reply({ data: JSON.parse(body).input.map((input, index) => ({ index, embedding: [1, input.length] })) });
      case '/receiver':
        return reply({});
      case '/busy-receiver':
        toBusyReceiver.push({ headers: request.headers, body });
        return response.writeHead(503, { 'retry-after': '3600' }).end();
      default:
        return response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    charges,
    toBusyReceiver,
    async stop() {
      server.close().closeAllConnections();
      await charges.stop();
    },
  };
}

export type Neighbours = Awaited<ReturnType<typeof startNeighbours>>;
