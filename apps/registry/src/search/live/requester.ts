import type { IncomingMessage } from 'node:http';
import type { Caller } from '#manifest';

/**
 * The caller of a search, with the request, from which a live search takes the token to exchange and the hop header.
 */
export interface Requester {
  caller: Caller;
  request: IncomingMessage;
}
