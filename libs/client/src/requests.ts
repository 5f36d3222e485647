import { readReply, refusalOf } from './reply.js';
import type { ChangeEvent } from './schemas/index.js';
import { type ClientOptions, type RequestParts, send } from './transport.js';
import { watchChanges, type WatchOptions } from './watch.js';

/** The bytes of a `library.yaml`, or a bundle with its media type. */
export interface Upload {
  body: string | Uint8Array<ArrayBuffer>;
  mediaType?: string;
}

/** How a resource reaches the registry. */
export interface Requests {
  /** Expects a JSON object. `marker` is a field that it always has, which tells it from another server's reply. */
  call<T>(method: string, path: string, marker: string, parts?: RequestParts): Promise<T>;
  /** Sends a DELETE, and expects a 204. */
  remove(path: string, parts?: RequestParts): Promise<void>;
  download(path: string, maxBytes: number): Promise<Uint8Array>;
  watch(options: WatchOptions): AsyncGenerator<ChangeEvent>;
}

/** The base class of each file in `resources/`. */
export abstract class Resource {
  constructor(protected readonly requests: Requests) {}
}

/** Sends the requests of every resource. A subclass that overrides `call` or `remove` sees them pass. */
export class BaseClient {
  // Truly private, so that logging a client does not print its token.
  readonly #options: ClientOptions;

  protected readonly requests: Requests = {
    call: (...request) => this.call(...request),
    remove: (...request) => this.remove(...request),
    download: (path, maxBytes) => this.#download(path, maxBytes),
    watch: (options) => watchChanges(this.#options, options),
  };

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  protected async call<T>(method: string, path: string, marker: string, parts: RequestParts = {}): Promise<T> {
    return readReply(await send(this.#options, method, path, parts), marker);
  }

  protected async remove(path: string, parts: RequestParts = {}): Promise<void> {
    const reply = await send(this.#options, 'DELETE', path, parts);
    if (reply.status !== 204) throw refusalOf(reply);
  }

  async #download(path: string, maxBytes: number): Promise<Uint8Array> {
    const reply = await send(this.#options, 'GET', path, { headers: { accept: '*/*' }, maxBytes });
    if (!reply.bytes) throw refusalOf(reply);
    return reply.bytes;
  }
}

export function raw({ body, mediaType = 'application/yaml' }: Upload): RequestParts {
  return { body, headers: { 'content-type': mediaType } };
}

export function json(value: object): RequestParts {
  return raw({ body: JSON.stringify(value), mediaType: 'application/json' });
}
