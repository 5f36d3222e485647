import { createMcpHandler, isLegacyRequest } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Caller } from '#manifest';
import { Exchanges } from '../server/server-factory.js';
import { answerWithoutSession, MessageReader, sendAnswered, toAnswered } from './messages.js';

/** Streamable HTTP, from 2025-03-26 to 2026-07-28. */
@Injectable()
export class StreamableTransport {
  constructor(
    private readonly reader: MessageReader,
    private readonly exchanges: Exchanges,
  ) {}

  async post(caller: Caller, reply: FastifyReply): Promise<void> {
    const posted = await this.reader.read(caller, reply.request);
    const { request, parsedBody } = posted;
    const answered = await this.exchanges.run(caller, reply.request, async (server) => {
      // The handler could serve these too, but would wrap each answer in an event stream.
      if (await isLegacyRequest(request, parsedBody)) return answerWithoutSession(server, posted);
      return toAnswered(await createMcpHandler(() => server, { legacy: 'reject' }).fetch(request, { parsedBody }));
    });
    await sendAnswered(answered, reply);
  }
}
