import type { SecureContext } from 'node:tls';
import type { Identity } from '../dial/identity.js';
import type { Target } from '../dial/target.js';
import type { Deadline } from '../http/deadline.js';
import type { DialError } from '../http/dial-error.js';
import type { Listing } from './listing.js';

/** One attempt to probe a server, with a credential or with none. */
export interface Attempt {
  target: Target;
  tls: () => SecureContext;
  identity?: Identity;
  deadline: Deadline;
  /** A little later, so that a session can be ended after a request that hung. */
  closeBy: Deadline;
}

export interface AttemptResult {
  /** When the handshake or the health check succeeded, if it did. */
  answeredAt?: number;
  protocol?: string;
  /** Only part of it, if there is a failure. */
  listing?: Listing;
  failure?: DialError;
}
