import {
  type CallToolResult,
  Client,
  type ClientOptions,
  type ListToolsResult,
  ProtocolError,
  type RequestOptions,
  SSEClientTransport,
  StreamableHTTPClientTransport,
  type Tool,
  type Transport,
} from '@modelcontextprotocol/client';
import { ACCEPT_ANY_OUTPUT, suggestsSse } from '#client';
import { isDeeperThan } from '#manifest';
import { type Deadline, DialError, msUntil, within } from '#outbound';
import { toDialError } from '#outbound/http/dial-error';
import { sseFetch, streamableFetch } from '#outbound/mcp/fetches';
import type { McpConnection } from '#outbound/mcp/mcp-connection';
import { closeClient, HEADER_MISMATCH } from '#outbound/mcp/sdk';
import { packageVersion } from '../../shared/package-files.js';

const MAX_DEPTH = 64;
/**
 * A request times out by itself at the deadline. The waits around it last this much longer, and only catch what that
 * misses.
 */
const GRACE_MS = 100;

/**
 * The official client on the user's behalf. Unlike the registry's `McpClient`, it checks the shape of results,
 * keeps the words of a server's errors, and can be cancelled.
 */
export class Session {
  /** From here on, the tool may have run. */
  hasCalled = false;
  private client?: Client;
  private readonly ended = new AbortController();

  constructor(
    private readonly connection: McpConnection,
    private readonly deadline: Deadline,
    private readonly signal?: AbortSignal,
  ) {}

  async open(url: URL): Promise<void> {
    const options = { redirectPolicy: 'follow' } as const;
    try {
      const fetch = streamableFetch(this.connection);
      await this.connect(new StreamableHTTPClientTransport(url, { ...options, fetch }), 'auto');
    } catch (error) {
      if (!suggestsSse(toDialError(error).status)) throw error;
      const fetch = sseFetch(this.connection, (failure) => this.ended.abort(failure));
      await this.connect(new SSEClientTransport(url, { ...options, fetch }), 'legacy');
    }
  }

  listTools(cursor?: string): Promise<ListToolsResult> {
    return this.wait((options) => this.client!.listTools(cursor === undefined ? undefined : { cursor }, options));
  }

  async callTool(name: string, args: Record<string, unknown>): Promise<CallToolResult> {
    const send = (toolDefinition: Tool | undefined): Promise<CallToolResult> =>
      this.wait((options) => this.client!.callTool({ name, arguments: args }, { ...options, toolDefinition }));
    this.hasCalled = true;
    try {
      return await send({ name, inputSchema: { type: 'object' } });
    } catch (error) {
      if (!(error instanceof ProtocolError && error.code === HEADER_MISMATCH)) throw error;
      return send((await this.listTools()).tools.find((tool) => tool.name === name));
    }
  }

  close(): Promise<void> {
    return closeClient(this.client);
  }

  private async connect(transport: Transport, mode: 'auto' | 'legacy'): Promise<void> {
    await this.close();
    const settings: ClientOptions = { versionNegotiation: { mode }, jsonSchemaValidator: ACCEPT_ANY_OUTPUT };
    const client = (this.client = new Client({ name: 'frontdesk', version: packageVersion() }, settings));
    await this.wait((options) => client.connect(transport, options));
  }

  private async wait<T>(request: (options: RequestOptions) => Promise<T>): Promise<T> {
    const { signal: ended } = this.ended;
    const broken = new Promise<never>((_, reject) => ended.addEventListener('abort', () => reject(ended.reason)));
    const answer = request({ timeout: msUntil(this.deadline) + 2 * GRACE_MS, signal: this.signal });
    const result = await within(this.deadline + GRACE_MS, Promise.race([broken, answer]), 'timeout');
    if (isDeeperThan(MAX_DEPTH, result)) throw new DialError('protocol_error', 'Its answer has over 64 levels.');
    return result;
  }
}
