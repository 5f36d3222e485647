import {
  Client,
  type ClientOptions,
  ProtocolError,
  SSEClientTransport,
  StreamableHTTPClientTransport,
  type Tool,
  type Transport,
} from '@modelcontextprotocol/client';
import { z } from 'zod';
import { isObject } from '#manifest';
import { type Deadline, msUntil, within } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { sseFetch, streamableFetch } from './fetches.js';
import type { Json } from './json.js';
import type { McpConnection } from './mcp-connection.js';
import { closeClient, HEADER_MISMATCH } from './sdk.js';

const METHOD_NOT_FOUND = -32_601;
/** Added to the deadline of the outer wait, so that a request's own, more exact error comes first. */
const BACKSTOP_MS = 25;
/** A server's schemas are never compiled, since a hostile one could stall the process. */
const NO_VALIDATOR: ClientOptions['jsonSchemaValidator'] = {
  getValidator() {
    throw new Error('Tool output is not validated');
  },
};
const EMPTY_PAGE = { resultType: 'complete', ttlMs: 0, cacheScope: 'private' };
const NO_ITEMS = { tools: [], resources: [], resourceTemplates: [], prompts: [], content: [] };
const wrappedPage = z.object({ page: z.custom<Json>() });

/** The official client, talking to one server in whichever revision and transport that server has. */
export class McpClient {
  private client?: Client;
  /** Rejects when the stream that brings the answers ends. */
  private broken?: Promise<never>;

  constructor(
    private readonly connection: McpConnection,
    private readonly deadline: Deadline,
    private readonly clientName: string,
  ) {}

  get protocol(): string | undefined {
    return this.client?.getNegotiatedProtocolVersion();
  }

  offers(capability: 'tools' | 'resources' | 'prompts'): boolean {
    return this.client?.getServerCapabilities()?.[capability] !== undefined;
  }

  async open(url: URL): Promise<void> {
    try {
      const options = { fetch: streamableFetch(this.connection), redirectPolicy: 'follow' } as const;
      await this.connect(new StreamableHTTPClientTransport(url, options), 'auto');
    } catch (error) {
      if (![400, 404, 405].includes(toDialError(error).status ?? 0)) throw error;
      let end: (failure: DialError) => void;
      this.broken = new Promise((_, reject) => (end = reject));
      const fetch = sseFetch(this.connection, (failure) => end(failure));
      await this.connect(new SSEClientTransport(url, { fetch, redirectPolicy: 'follow' }), 'legacy');
    }
  }

  /** One page, unchecked. Undefined if the server has no such method. */
  async list(method: string, cursor: string | undefined): Promise<Json | undefined> {
    const request = { method, ...(cursor !== undefined && { params: { cursor } }) };
    const answer = this.client!.request(request, wrappedPage, { timeout: this.sdkTimeoutMs() }).catch(
      (error: unknown) => {
        if (error instanceof ProtocolError && error.code === METHOD_NOT_FOUND) return undefined;
        throw error;
      },
    );
    return (await this.wait(answer))?.page;
  }

  /** The tool's result, unchecked. */
  call(name: string, args: Json): Promise<Json> {
    const send = async (inputSchema: unknown): Promise<Json> => {
      const options = { timeout: this.sdkTimeoutMs(), toolDefinition: { name, inputSchema } as Tool };
      return wrappedPage.parse(await this.client!.callTool({ name, arguments: args }, options)).page;
    };
    const answer = send({ type: 'object' }).catch(async (error: unknown) => {
      if (!(error instanceof ProtocolError && error.code === HEADER_MISMATCH)) throw error;
      // The tool's schema is fetched only now, since few tools need it.
      const tools = [(await this.list('tools/list', undefined))?.tools].flat().filter(isObject);
      return send(tools.find((tool) => tool.name === name)?.inputSchema);
    });
    return this.wait(answer);
  }

  close(): Promise<void> {
    return closeClient(this.client);
  }

  private async connect(transport: Transport, mode: 'auto' | 'legacy'): Promise<void> {
    await this.close();
    this.client = new Client(
      { name: this.clientName, version: '1.0.0' },
      { versionNegotiation: { mode }, jsonSchemaValidator: NO_VALIDATOR },
    );
    await this.wait(this.client.connect(transport, { timeout: this.sdkTimeoutMs() }));

    // The SDK refuses a whole page for one bad item, whatever schema it is given. So it gets an empty page
    // with the real one inside.
    const deliver = transport.onmessage;
    // oxlint-disable-next-line unicorn/prefer-add-event-listener
    transport.onmessage = (message) =>
      deliver?.(
        'result' in message ? { ...message, result: { ...EMPTY_PAGE, ...NO_ITEMS, page: message.result } } : message,
      );
  }

  private async wait<T>(work: Promise<T>): Promise<T> {
    try {
      const outcome = this.broken ? Promise.race([this.broken, work]) : work;
      return await within(this.deadline + BACKSTOP_MS, outcome, 'timeout');
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw toDialError(error);
      throw new DialError('rpc_error', `It answered with the JSON-RPC error ${error.code}.`);
    }
  }

  /** Later than our deadline, because the SDK's own timeout would send the server a cancellation. */
  private sdkTimeoutMs(): number {
    return msUntil(this.deadline) + 1000;
  }
}
