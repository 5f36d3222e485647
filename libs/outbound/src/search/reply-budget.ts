import { DialError } from '../http/dial-error.js';
import type { Meter } from '../http/reply.js';

const BYTES_PER_SERVER = 512 * 1024;
const SHARED_BYTES = 8 * 1024 * 1024;
/** Parsing a JSON value takes about as long as this many bytes of a string. */
const VALUE_COST = 128;
const [COMMA, BRACKET, BRACE] = Buffer.from(',[{');

/**
 * Bounds what the replies to one search cost to hold and to parse, as they arrive. Each server has a part of its own,
 * so one that floods cannot starve the others, and those that need more draw on one reserve.
 */
export class ReplyBudget {
  private reserve = SHARED_BYTES;

  /** For one server. */
  meter(): Meter {
    let own = BYTES_PER_SERVER;
    return (chunk) => {
      own -= costOf(chunk);
      if (own >= 0) return undefined;
      this.reserve += own;
      own = 0;
      if (this.reserve >= 0) return undefined;
      return new DialError('reply_too_large', 'The large replies to one search passed 8 MiB together.');
    };
  }
}

function costOf(chunk: Buffer): number {
  let values = 0;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    if (byte === COMMA || byte === BRACKET || byte === BRACE) values++;
  }
  return chunk.length + values * VALUE_COST;
}
