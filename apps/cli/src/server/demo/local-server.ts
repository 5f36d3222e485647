import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { ExampleServer, ExampleTool } from './example-servers.js';

const HOST = '127.0.0.1';

/** An example server on a loopback port of its own. It lives in this process, so it cannot outlive the demo. */
export class LocalServer {
  port = 0;

  private constructor(
    readonly example: ExampleServer,
    private readonly http: Server,
  ) {}

  /** Listens on the port of the last run if that is free, so that what was published then still holds. */
  static async open(example: ExampleServer, lastPort = 0): Promise<LocalServer> {
    const handler = example.tools ? await mcpHandler(example.name, example.tools) : demandCredential;
    const server = new LocalServer(example, createServer(handler));
    await server.start(lastPort).catch(() => server.start(0));
    return server;
  }

  get url(): string {
    return `http://${HOST}:${this.port}/example/${this.example.name}`;
  }

  get running(): boolean {
    return this.http.listening;
  }

  async start(port = this.port): Promise<void> {
    await once(this.http.listen(port, HOST), 'listening');
    this.port = (this.http.address() as AddressInfo).port;
  }

  async stop(): Promise<void> {
    if (!this.running) return;
    this.http.close().closeAllConnections();
    await once(this.http, 'close');
  }
}

/** Points a manifest's text at the servers as they run now, whether it has their declared address or an earlier port. */
export function withLocalEndpoints(text: string, servers: LocalServer[]): string {
  return text.replace(/\b(?:https?|grpc):\/\/[^\s"',\]}]+/g, (url) => {
    const name = /^http:\/\/127\.0\.0\.1:\d+\/example\/(.+)$/.exec(url)?.[1];
    return servers.find(({ example }) => example.declared === url || example.name === name)?.url ?? url;
  });
}

const demandCredential: RequestListener = (_request, response) => {
  response.writeHead(401, { 'www-authenticate': 'Bearer' }).end();
};

async function mcpHandler(name: string, tools: ExampleTool[]): Promise<RequestListener> {
  // Loaded late, since no other command needs the SDK's server.
  const [{ toNodeHandler }, sdk] = await Promise.all([
    import('@modelcontextprotocol/node'),
    import('@modelcontextprotocol/server'),
  ]);
  const handle = toNodeHandler(
    sdk.createMcpHandler(() => {
      const server = new sdk.Server({ name, version: '1.0.0' }, { capabilities: { tools: {} } });
      server.setRequestHandler('tools/list', () => ({ tools: tools.map(({ answer: _answer, ...tool }) => tool) }));
      server.setRequestHandler('tools/call', ({ params }) => {
        const tool = tools.find((each) => each.name === params.name);
        return {
          content: [{ type: 'text', text: tool?.answer(params.arguments ?? {}) ?? 'There is no such tool.' }],
          isError: !tool,
        };
      });
      return server;
    }),
  );
  return (request, response) => void handle(request, response);
}
