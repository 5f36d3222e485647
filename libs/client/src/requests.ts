import { readReply, refusalOf } from './reply.js';
import { type ClientOptions, type RequestParts, send } from './transport.js';

/** The bytes of a `library.yaml`, or a bundle with its media type. */
export interface Upload {
  body: string | Uint8Array<ArrayBuffer>;
  mediaType?: string;
}

/** What every part of the client sends its requests with. */
export class Requests {
  // Truly private, so that logging a client does not print its token.
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  /** `marker` is a field that the answer always has, which tells it from another server's. */
  protected async call<T>(method: string, path: string, marker: string, parts: RequestParts = {}): Promise<T> {
    return readReply(await send(this.#options, method, path, parts), marker);
  }

  protected async remove(path: string, parts: RequestParts = {}): Promise<void> {
    const reply = await send(this.#options, 'DELETE', path, parts);
    if (reply.status !== 204) throw refusalOf(reply);
  }
}

export function raw({ body, mediaType = 'application/yaml' }: Upload): RequestParts {
  return { body, headers: { 'content-type': mediaType } };
}

export function json(value: object): RequestParts {
  return raw({ body: JSON.stringify(value), mediaType: 'application/json' });
}
