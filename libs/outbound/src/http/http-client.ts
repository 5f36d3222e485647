import { Agent, type IncomingMessage, request as httpRequest } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import type { SecureContext } from 'node:tls';
import type { Target } from '../dial/target.js';
import { type Deadline, msUntil } from './deadline.js';
import { DialError, statusError, toDialError } from './dial-error.js';
import { EVENT_STREAM, Reply } from './reply.js';

const MAX_REPLY_BYTES = 8 * 1024 * 1024;
const MAX_LINE_BYTES = 16 * 1024 * 1024;
const MAX_REDIRECTS = 5;

export interface Outgoing {
  method: string;
  /** The target's own by default. */
  path?: string;
  headers: Record<string, string>;
  body?: string;
  deadline: Deadline;
}

/** Sees each chunk that arrives, and returns the limit that it passes, if any. */
export type Meter = (chunk: Buffer) => DialError | undefined;

/** Requests to one checked target, one after another, on one connection while the server keeps it open. */
export class Line {
  private readonly agent: Agent;
  private keysAgreed = false;
  private closed = false;
  private bytes = 0;
  /** Counted from the last request, since HTTP+SSE brings every answer in one stream. */
  private replyBytes = 0;

  constructor(
    readonly target: Target,
    tls: () => SecureContext,
    /** Headers for every request, and a limit beside the line's own. */
    private readonly extras: { headers?: Record<string, string>; meter?: Meter } = {},
  ) {
    const options = { keepAlive: true, lookup: target.lookup };
    if (target.url.protocol === 'http:') this.agent = new Agent(options);
    else {
      this.agent = new TlsAgent({ ...options, secureContext: tls(), rejectUnauthorized: true });
      this.agent.on('keylog', () => (this.keysAgreed = true));
    }
  }

  /** Follows no redirect. The deadline also covers the body. */
  send(outgoing: Outgoing): Promise<Reply> {
    const { method, path = this.target.path, body, deadline } = outgoing;
    const { host, url } = this.target;
    if (this.closed) return Promise.reject(new DialError('connection_closed'));
    if (msUntil(deadline) === 0) return Promise.reject(new DialError('timeout'));
    this.replyBytes = 0;

    return new Promise((resolve, reject) => {
      const headers = {
        'user-agent': 'frontdesk',
        'accept-encoding': 'identity',
        ...this.extras.headers,
        ...outgoing.headers,
      };
      const { protocol, port } = url;
      const request = httpRequest({ agent: this.agent, protocol, host, port, method, path, headers });
      let answer: { message: IncomingMessage; reply: Reply } | undefined;
      const timer = setTimeout(() => {
        if (!answer) request.destroy(new DialError('timeout'));
        else
          answer.message.destroy(new DialError(answer.reply.type === EVENT_STREAM ? 'endless_stream' : 'slow_reply'));
      }, msUntil(deadline));

      request.on('response', (message) => {
        const reply: Reply = new Reply(
          message,
          (chunk) => this.count(chunk.length, reply) ?? this.extras.meter?.(chunk),
        );
        answer = { message, reply };
        resolve(reply);
      });
      request.on('error', (error) => {
        const failure = toDialError(error, this.keysAgreed);
        // The server may have closed a kept connection just as we used it again.
        if (!answer && request.reusedSocket && failure.reason === 'connection_closed') resolve(this.send(outgoing));
        else reject(failure);
      });
      request.on('close', () => {
        clearTimeout(timer);
        // A switch of protocols ends the request with neither a response nor an error.
        if (!answer) reject(new DialError('protocol_error'));
      });
      request.end(body);
    });
  }

  /** Follows a 307 or 308 within the origin, and rejects any other redirect. */
  async follow(outgoing: Outgoing): Promise<Reply> {
    const { origin } = this.target.url;
    let path = outgoing.path ?? this.target.path;
    for (let hops = 0; ; hops++) {
      const reply = await this.send({ ...outgoing, path });
      if (reply.status < 300 || reply.status >= 400) return reply;
      await reply.discard();
      const { location } = reply.headers;
      const next = location ? URL.parse(location, origin + path) : null;
      if (![307, 308].includes(reply.status) || next?.origin !== origin || hops === MAX_REDIRECTS)
        throw statusError(reply.status);
      path = next.pathname + next.search;
    }
  }

  close(): void {
    this.closed = true;
    this.agent.destroy();
  }

  private count(bytes: number, { type }: Reply): DialError | undefined {
    this.bytes += bytes;
    this.replyBytes += bytes;
    if (this.replyBytes > MAX_REPLY_BYTES)
      return type === EVENT_STREAM
        ? new DialError('endless_stream', 'An event stream passed 8 MiB without bringing the answer.')
        : new DialError('reply_too_large');
    return this.bytes > MAX_LINE_BYTES ? new DialError('listing_too_large') : undefined;
  }
}
