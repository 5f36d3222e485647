import { type McpServer, WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Caller, parseJson } from '#manifest';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { readBody } from '../../platform/http/bodies.js';
import { limitKeyOf, RateLimiter } from '../../platform/rate-limits/rate-limiter.js';

const MAX_BYTES = 1024 * 1024;
const MAX_BATCH = 20;

/** A POST in the form that the SDK takes. It has no credentials, which the SDK has no use for. */
export interface McpRequest {
  request: Request;
  /** Undefined if the body is not JSON, which the SDK then reports. */
  parsedBody: unknown;
}

/** A whole reply. None is streamed, since no method sends anything before its result. */
export interface McpReply {
  status: number;
  type: string | null;
  text: string;
}

@Injectable()
export class MessageReader {
  constructor(
    private readonly limiter: RateLimiter,
    private readonly connections: Connections,
  ) {}

  async read(caller: Caller, incoming: FastifyRequest): Promise<McpRequest> {
    const text = new TextDecoder().decode(await readBody(incoming, 'An MCP message', MAX_BYTES));
    const parsedBody = parseJson(text);
    if (Array.isArray(parsedBody)) await this.countBatch(caller, incoming, parsedBody.length);

    // The SDK refuses a client that does not accept both, though it is always sent JSON.
    const headers = new Headers({
      accept: 'application/json, text/event-stream',
      'content-type': incoming.sentType ?? '',
    });
    for (const [name, value] of Object.entries(incoming.headers)) {
      if (name.startsWith('mcp-')) headers.set(name, String(value));
    }
    const body = parsedBody === undefined ? text : undefined;
    return { request: new Request('http://frontdesk.invalid/mcp', { method: 'POST', headers, body }), parsedBody };
  }

  /** Counts a batch's messages against the rate limit. The access guard has already counted one. */
  private async countBatch(caller: Caller, { raw }: FastifyRequest, size: number): Promise<void> {
    if (size > MAX_BATCH) throw new FrontdeskError('too_large', `A batch may have at most ${MAX_BATCH} messages.`);
    const key = limitKeyOf(caller, this.connections.addressOf(raw));
    for (let counted = 1; counted < size; counted++) await this.limiter.count(key, false);
  }
}

/** Answers clients of the revisions that begin with `initialize`. No session is kept, so any message may come first. */
export async function answerWithoutSession(server: McpServer, { request, parsedBody }: McpRequest): Promise<McpReply> {
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  // A batch that cancels one of its own requests would wait for that answer for ever.
  server.server.removeNotificationHandler('notifications/cancelled');
  await server.connect(transport);
  return toMcpReply(await transport.handleRequest(request, { parsedBody }));
}

export async function toMcpReply(response: Response): Promise<McpReply> {
  return { status: response.status, type: response.headers.get('content-type'), text: await response.text() };
}

export async function sendMcpReply({ status, type, text }: McpReply, reply: FastifyReply): Promise<void> {
  if (type) reply.header('content-type', type);
  await reply.status(status).send(text || undefined);
}
