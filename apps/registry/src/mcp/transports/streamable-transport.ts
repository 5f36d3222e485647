import { createMcpHandler, isLegacyRequest } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Caller } from '#manifest';
import { ServerFactory } from '../server/server-factory.js';
import { answerWithoutSession, MessageReader, sendMcpReply, toMcpReply } from './messages.js';

/** Streamable HTTP, from 2025-03-26 to 2026-07-28. */
@Injectable()
export class StreamableTransport {
  constructor(
    private readonly reader: MessageReader,
    private readonly servers: ServerFactory,
  ) {}

  async post(caller: Caller, reply: FastifyReply): Promise<void> {
    const message = await this.reader.read(caller, reply.request);
    const { request, parsedBody } = message;
    const result = await this.servers.run(caller, reply.request, async (server) => {
      // The SDK's handler could serve older revisions too, but would wrap each answer in an event stream.
      if (await isLegacyRequest(request, parsedBody)) return answerWithoutSession(server, message);
      return toMcpReply(await createMcpHandler(() => server, { legacy: 'reject' }).fetch(request, { parsedBody }));
    });
    await sendMcpReply(result, reply);
  }
}
