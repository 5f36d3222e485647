import { randomUUID } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Caller } from '#manifest';
import { Authenticator } from '../../auth/callers/authenticator.js';
import { credentialsOf } from '../../platform/callers/credential.js';
import { Connections } from '../../platform/connections/connections.js';
import { EventStream, HEARTBEAT_MS, STREAM_HEADERS } from '../../platform/http/event-stream.js';
import { limitKeyOf } from '../../platform/rate-limits/rate-limiter.js';
import { StreamQuota } from '../../platform/rate-limits/stream-quota.js';
import { Relay } from './relay.js';

const RECHECK_MS = 1000;
const STREAM_ID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/** The open HTTP+SSE streams: this replica's, and through the relay those of the others. */
@Injectable()
export class LegacyStreams implements OnModuleDestroy {
  private readonly local = new Map<string, { owner: string; stream: EventStream }>();
  private readonly quota = new StreamQuota('Try later, or use Streamable HTTP.');
  private closed = false;

  constructor(
    private readonly relay: Relay,
    private readonly authenticator: Authenticator,
    private readonly connections: Connections,
  ) {}

  /** Resolves when the stream ends. It can be refused only before it starts. */
  async open(caller: Caller, reply: FastifyReply, endpointOf: (id: string) => string): Promise<void> {
    const request = reply.request.raw;
    const release = this.quota.take(limitKeyOf(caller, this.connections.addressOf(request)));
    const id = randomUUID();
    const stream = new EventStream(reply.hijack().raw);
    const timers = [setInterval(() => stream.heartbeat(), HEARTBEAT_MS), setInterval(() => stream.wake(), RECHECK_MS)];
    this.local.set(id, { owner: caller.id, stream });
    try {
      reply.raw.writeHead(200, { ...(reply.getHeaders() as OutgoingHttpHeaders), ...STREAM_HEADERS });
      await this.relay.hold(id, caller.id, (message) => stream.push('message', message));
      stream.push('endpoint', endpointOf(id));
      while (!this.closed && (await this.isStillAdmitted(request)) && stream.isOpen) await stream.idle();
    } finally {
      timers.forEach(clearInterval);
      release();
      this.local.delete(id);
      stream.end();
      await this.relay.drop(id);
    }
  }

  /** The id of the caller who opened it, or undefined if no such stream is open. */
  async ownerOf(id: string): Promise<string | undefined> {
    if (!STREAM_ID.test(id)) return undefined;
    return this.local.get(id)?.owner ?? this.relay.ownerOf(id);
  }

  /** Returns whether the stream is still open. */
  async send(id: string, message: string): Promise<boolean> {
    const { stream } = this.local.get(id) ?? {};
    if (!stream) return this.relay.forward(id, message);
    stream.push('message', message);
    return stream.isOpen;
  }

  /** Call it before requests are drained, since a stream never finishes by itself. */
  close(): void {
    this.closed = true;
    for (const { stream } of this.local.values()) stream.end();
  }

  onModuleDestroy(): void {
    this.close();
  }

  /** A credential can expire or be revoked while the stream is open. */
  private async isStillAdmitted(request: IncomingMessage): Promise<boolean> {
    const caller =
      this.authenticator.authenticateFromCache(request) ??
      (await this.authenticator.authenticate(request).catch(() => undefined));
    return caller !== undefined && credentialsOf(caller).every(({ expiresAt }) => expiresAt > Date.now());
  }
}
