import type { Writable } from 'node:stream';
import type { ChangeEvent } from '#client/schemas';

export const STALL_MS = 30_000;
const RECONNECT_MS = 2000;
const MAX_BACKLOG_BYTES = 4 * 1024 * 1024;
export const HEARTBEAT_MS = 15_000;
export const STREAM_HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  // Without this, nginx holds events back until its buffer is full.
  'x-accel-buffering': 'no',
  connection: 'close',
};

/** One client's server-sent events. The sender waits for the client, so a slow one makes nothing pile up. */
export class EventStream {
  private resume?: () => void;

  constructor(private readonly response: Writable) {
    response.on('close', () => this.wake()).on('drain', () => this.wake());
  }

  get isOpen(): boolean {
    return !this.response.writableEnded && !this.response.destroyed;
  }

  /** A frame with no data fires no event, but sets the id that a client resumes from. */
  begin(cursor: string): void {
    this.write(`retry: ${RECONNECT_MS}\nid: ${cursor}\n\n`);
  }

  /** Drops a client that has stopped reading. */
  async send(event: ChangeEvent): Promise<void> {
    if (this.write(`id: ${event.id}\nevent: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`)) return;
    const stall = setTimeout(() => this.response.destroy(), STALL_MS);
    while (this.isOpen && this.response.writableNeedDrain) await this.idle();
    clearTimeout(stall);
  }

  /** Sends without waiting, and drops a client that is far behind. `data` must be one line. */
  push(event: string, data: string): void {
    if (this.response.writableLength > MAX_BACKLOG_BYTES) this.response.destroy();
    else this.write(`event: ${event}\ndata: ${data}\n\n`);
  }

  heartbeat(): void {
    if (!this.response.writableNeedDrain) this.write(':\n\n');
    this.wake();
  }

  /** Resolves at the next `wake`. */
  idle(): Promise<void> {
    return new Promise((resolve) => (this.resume = resolve));
  }

  wake(): void {
    this.resume?.();
  }

  end(): void {
    if (!this.isOpen) return;
    // A client that is behind would delay a clean end, so it is cut off. It resumes from its last whole frame.
    if (this.response.writableLength > 0) this.response.destroy();
    else this.response.end();
    this.wake();
  }

  private write(frame: string): boolean {
    return !this.isOpen || this.response.write(frame);
  }
}
