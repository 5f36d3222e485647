import { DialError } from './dial-error.js';
import { EVENT_STREAM, type Meter, type Reply } from './reply.js';

const MIB = 1024 * 1024;
const MAX_REPLY_BYTES = 8 * MIB;
const MAX_TOTAL_BYTES = 16 * MIB;

/** The usual limits on what one client reads: for each reply, and for all of them together. */
export class SizeLimits {
  private totalBytes = 0;
  private replyBytes = 0;

  /** A reply is counted from its request, since HTTP+SSE brings every answer in one stream. */
  startReply(): void {
    this.replyBytes = 0;
  }

  count({ length }: Buffer, { type }: Reply): DialError | undefined {
    this.totalBytes += length;
    this.replyBytes += length;
    if (this.replyBytes > MAX_REPLY_BYTES)
      return type === EVENT_STREAM
        ? new DialError('endless_stream', 'An event stream passed 8 MiB without bringing the answer.')
        : new DialError('reply_too_large');
    return this.totalBytes > MAX_TOTAL_BYTES ? new DialError('listing_too_large') : undefined;
  }
}

/** A limit on one reply. */
export function sizeLimit(maxBytes: number): Meter {
  let bytes = 0;
  return ({ length }) => {
    bytes += length;
    if (bytes <= maxBytes) return undefined;
    return new DialError('reply_too_large', `A reply is larger than ${maxBytes / MIB} MiB.`);
  };
}
