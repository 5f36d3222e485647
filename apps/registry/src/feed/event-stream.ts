import type { Writable } from 'node:stream';
import type { ChangeEvent } from '#client/schemas';

export const STALL_MS = 30_000;
const RECONNECT_MS = 2000;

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
    // A client that is behind would keep an orderly end waiting. It resumes from its last whole frame.
    if (this.response.writableLength > 0) this.response.destroy();
    else this.response.end();
    this.wake();
  }

  private write(frame: string): boolean {
    return !this.isOpen || this.response.write(frame);
  }
}
