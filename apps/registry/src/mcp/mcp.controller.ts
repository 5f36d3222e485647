import { Controller, Delete, Get, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { flag } from '#client/schemas';
import type { Caller } from '#manifest';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { Access, CurrentCaller } from '../platform/http/access.js';
import { TakesUpload } from '../platform/http/bodies.js';
import { isLegacyPath, MCP_PATH, SSE_PATH } from '../platform/http/mcp-paths.js';
import { Operation } from '../platform/http/operation.js';
import { RateLimited } from '../platform/rate-limits/rate-limiter.js';
import { RequestChecks } from './request-checks.js';
import { asksForLegacyStream, LegacyTransport } from './transports/legacy-transport.js';
import { StreamableTransport } from './transports/streamable-transport.js';

const mcpQuery = z.object({
  login: flag.describe('Challenge an anonymous caller, instead of showing what is public'),
  sessionId: z.string().optional().describe('From the `endpoint` event of an HTTP+SSE stream'),
});
type McpQuery = z.output<typeof mcpQuery>;

@Controller()
export class McpController {
  constructor(
    private readonly checks: RequestChecks,
    private readonly streamable: StreamableTransport,
    private readonly legacy: LegacyTransport,
  ) {}

  @Post([MCP_PATH, SSE_PATH])
  @Access('viewer')
  @RateLimited()
  @TakesUpload('A JSON-RPC message', 'application/json')
  @Operation('Send an MCP message', { 200: null, 202: null })
  async post(
    @CurrentCaller() caller: Caller,
    @Query({ schema: mcpQuery }) { login, sessionId }: McpQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    this.checks.check(caller, reply.request, login);
    if (sessionId !== undefined) return this.legacy.post(caller, sessionId, reply);
    // This refusal is what makes a client that tries both transports fall back to the old one.
    if (isLegacyPath(reply.request.url)) throw notAllowed(reply);
    return this.streamable.post(caller, reply);
  }

  @Get([MCP_PATH, SSE_PATH])
  @Access('viewer')
  @RateLimited()
  @Operation('Open the stream of the legacy MCP transport, HTTP+SSE', { 200: null })
  async open(
    @CurrentCaller() caller: Caller,
    @Query({ schema: mcpQuery }) { login }: McpQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    this.checks.check(caller, reply.request, login);
    if (!asksForLegacyStream(reply.request)) throw notAllowed(reply);
    return this.legacy.open(caller, reply);
  }

  @Delete(MCP_PATH)
  @Access('viewer')
  @Operation('Refused, since there is no MCP session to end', { 405: null })
  end(@CurrentCaller() caller: Caller, @Res() reply: FastifyReply): never {
    this.checks.check(caller, reply.request);
    throw notAllowed(reply);
  }
}

function notAllowed(reply: FastifyReply): FrontdeskError {
  reply.header('allow', isLegacyPath(reply.request.url) ? 'GET' : 'POST');
  const message =
    `POST MCP messages to ${MCP_PATH}, which keeps no sessions. ` +
    `For the legacy HTTP+SSE transport, GET ${SSE_PATH} with "Accept: text/event-stream".`;
  return new FrontdeskError('method_not_allowed', message);
}
