import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { ChangesQuery } from '#client/schemas';
import type { Caller } from '#manifest';
import { Authenticator } from '../../auth/callers/authenticator.js';
import { credentialsOf } from '../../platform/callers/credential.js';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { EventStream, HEARTBEAT_MS, STREAM_HEADERS } from '../../platform/http/event-stream.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { limitKeyOf } from '../../platform/rate-limits/rate-limiter.js';
import { StreamQuota } from '../../platform/rate-limits/stream-quota.js';
import { Feed } from './feed.js';
import { LogReader } from './log-reader.js';

/** This replica's open streams. */
@Injectable()
export class ChangeStreams implements OnModuleDestroy {
  private readonly streams = new Set<EventStream>();
  private readonly quota = new StreamQuota('Try later, or read pages.');
  // Heartbeats keep a fixed interval. If changes reset it, a client could tell when hidden ones happen.
  private readonly heartbeats = setInterval(
    () => this.streams.forEach((each) => each.heartbeat()),
    HEARTBEAT_MS,
  ).unref();
  private closed = false;

  constructor(
    private readonly feed: Feed,
    private readonly log: LogReader,
    private readonly authenticator: Authenticator,
    private readonly connections: Connections,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    log.on('advanced', () => this.streams.forEach((stream) => stream.wake()));
    log.on('replaced', () => this.streams.forEach((stream) => stream.end()));
  }

  /** Resolves when the stream ends. It can be refused only before it starts. */
  async serve(caller: Caller, query: ChangesQuery, reply: FastifyReply): Promise<void> {
    const request = reply.request.raw;
    const { cursor, position } = await this.feed.locate(caller, query);
    const release = this.quota.take(limitKeyOf(caller, this.connections.addressOf(request)));
    const stream = new EventStream(reply.hijack().raw);
    this.streams.add(stream);
    try {
      reply.raw.writeHead(200, { ...(reply.getHeaders() as OutgoingHttpHeaders), ...STREAM_HEADERS });
      stream.begin(cursor);
      await this.pump(stream, request, position, query.org_id);
    } catch (error) {
      if (!(error instanceof FrontdeskError)) this.logger.warn({ err: error }, 'A change stream broke off');
    } finally {
      release();
      this.streams.delete(stream);
      stream.end();
    }
  }

  /** Call it before requests are drained, since a stream never finishes by itself. */
  close(): void {
    this.closed = true;
    for (const stream of this.streams) stream.end();
  }

  onModuleDestroy(): void {
    clearInterval(this.heartbeats);
    this.close();
  }

  private async pump(stream: EventStream, request: IncomingMessage, from: bigint, orgId?: string): Promise<void> {
    let position = from;
    const isOpen = (): boolean => stream.isOpen && !this.closed;
    while (isOpen()) {
      const { changes, reached } = await this.log.after(position);
      // The caller is checked on each pass, because a credential can expire or lose rights while the stream is open.
      const caller =
        this.authenticator.authenticateFromCache(request) ?? (await this.authenticator.authenticate(request));
      if (credentialsOf(caller).some(({ expiresAt }) => expiresAt <= Date.now())) return;

      for (const event of this.feed.eventsFor(caller, changes, orgId)) await stream.send(event);
      if (reached > position) position = reached;
      if (position >= this.log.head && isOpen()) await stream.idle();
    }
  }
}
