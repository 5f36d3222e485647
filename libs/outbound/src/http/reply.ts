import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { DialError, toDialError } from './dial-error.js';

export const EVENT_STREAM = 'text/event-stream';
export const HTML = 'text/html';

/** A body that ends this soon after we lose interest leaves its connection fit for the next request. */
const LINGER_MS = 50;

/** A reply whose headers have come. Its body must be read or discarded. */
export class Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** The media type, without parameters. */
  readonly type: string;

  constructor(
    private readonly message: IncomingMessage,
    /** Returns the limit that these bytes pass, if any. */
    private readonly count: (chunk: Buffer) => DialError | undefined,
  ) {
    this.status = message.statusCode ?? 0;
    this.headers = message.headers;
    this.type = (message.headers['content-type']?.split(';')[0] ?? '').trim().toLowerCase();
    // Whoever reads it learns of a failure from `errored`.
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

  /** Returns what came of the body in passing. */
  async discard(): Promise<string> {
    let start = '';
    const timer = setTimeout(() => this.message.destroy(), LINGER_MS);
    await this.read((chunk) => void (start ||= chunk.toString('utf8', 0, 4096))).catch(() => {});
    clearTimeout(timer);
    return start;
  }
}
