import type { IncomingMessage } from 'node:http';
import type { Caller } from '#manifest';

/** Who searches. A live search needs the request too, for the token to exchange and the registries passed so far. */
export interface Requester {
  caller: Caller;
  request: IncomingMessage;
}
