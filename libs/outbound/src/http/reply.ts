import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { DialError, toDialError } from './dial-error.js';

export const EVENT_STREAM = 'text/event-stream';
export const HTML = 'text/html';

/** How long to wait for the end of a body that is not needed, so that its connection can be reused. */
const LINGER_MS = 50;

/** Sees each chunk that arrives, and returns an error once a limit is passed. */
export type Meter = (chunk: Buffer) => DialError | undefined;

/** A reply whose headers have come. Its body must be read, discarded or destroyed. */
export class Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** The media type, without parameters. */
  readonly type: string;
  /** The other end of the connection, which is the proxy if there is one. */
  readonly remoteAddress?: string;

  constructor(
    private readonly message: IncomingMessage,
    private readonly count: Meter,
  ) {
    this.status = message.statusCode ?? 0;
    this.headers = message.headers;
    this.type = (message.headers['content-type']?.split(';')[0] ?? '').trim().toLowerCase();
    this.remoteAddress = message.socket.remoteAddress;
    // A reader finds the failure in `errored`.
    message.on('error', () => {});
  }

  /** Hands over each chunk, until the body ends or `consume` returns true. */
  read(consume: (chunk: Buffer) => boolean | void): Promise<void> {
    const { message } = this;
    return new Promise((resolve, reject) => {
      let linger: NodeJS.Timeout | undefined;
      const settle = (): void => {
        clearTimeout(linger);
        if (linger || message.readableEnded) resolve();
        else reject(message.errored ? toDialError(message.errored) : new DialError('connection_closed'));
      };
      if (message.destroyed) return settle();
      message.on('close', settle).on('data', (chunk: Buffer) => {
        const excess = this.count(chunk);
        try {
          if (excess) throw excess;
          if (!linger && consume(chunk)) linger = setTimeout(() => message.destroy(), LINGER_MS);
        } catch (error) {
          message.destroy(toDialError(error));
        }
      });
    });
  }

  async bytes(): Promise<Buffer> {
    const chunks: Buffer[] = [];
    await this.read((chunk) => void chunks.push(chunk));
    return Buffer.concat(chunks);
  }

  /** For a body too large to hold. It is read only as fast as it is taken. */
  async *chunks(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of this.message as AsyncIterable<Buffer>) {
        const excess = this.count(chunk);
        if (excess) throw excess;
        yield chunk;
      }
    } catch (error) {
      throw toDialError(error);
    }
  }

  /** Ends the connection, unless the whole body has been read. */
  destroy(error?: DialError): void {
    this.message.destroy(error);
  }

  /** Skips the body, and returns its first few kilobytes. */
  async discard(): Promise<string> {
    let start = '';
    const timer = setTimeout(() => this.message.destroy(), LINGER_MS);
    await this.read((chunk) => void (start ||= chunk.toString('utf8', 0, 4096))).catch(() => {});
    clearTimeout(timer);
    return start;
  }
}
