import { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JSONRPCMessage, Transport } from '@modelcontextprotocol/server';
import { StdioServerTransport } from '@modelcontextprotocol/server/stdio';
import type { Io } from '../../shared/io.js';

const LAST_ANSWERS_MS = 2000;

/** The SDK's transport drops open requests when stdin ends. This one lets a script pipe requests in and read answers. */
export class PipeTransport implements Transport {
  onmessage?: Transport['onmessage'];
  onerror?: Transport['onerror'];
  onclose?: Transport['onclose'];
  readonly closed: Promise<void>;
  private readonly inner: StdioServerTransport;
  private readonly unanswered = new Set<unknown>();

  constructor(io: Io) {
    const stdout = new Writable({
      decodeStrings: false,
      write(text: string, _encoding, done): void {
        io.stdout.write(text);
        done();
      },
    });
    this.inner = new StdioServerTransport(Readable.from(this.input(io), { objectMode: false }), stdout);
    this.closed = new Promise((resolve) => {
      const handlers: Pick<Transport, 'onmessage' | 'onerror' | 'onclose'> = {
        onmessage: (message) => {
          if ('id' in message && 'method' in message) this.unanswered.add(message.id);
          this.onmessage?.(message);
        },
        onerror: (error) => this.onerror?.(error),
        onclose: () => {
          this.onclose?.();
          resolve();
        },
      };
      Object.assign(this.inner, handlers);
    });
  }

  start(): Promise<void> {
    return this.inner.start();
  }

  async send(message: JSONRPCMessage): Promise<void> {
    await this.inner.send(message);
    if (!('method' in message)) this.unanswered.delete(message.id);
  }

  close(): Promise<void> {
    return this.inner.close();
  }

  private async *input(io: Io): AsyncGenerator<Uint8Array> {
    yield* io.stdin();
    const giveUpAt = performance.now() + LAST_ANSWERS_MS;
    do await sleep(10);
    while (this.unanswered.size > 0 && performance.now() < giveUpAt);
  }
}
