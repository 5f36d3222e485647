import type { FastifyInstance } from 'fastify';
import type { Caller } from '#manifest';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set by the access guard. */
    caller?: Caller;
    /** The code of the problem that was answered. */
    refusal?: string;
    /** The `Content-Type` as it was sent. */
    sentType?: string;
  }
}

/** Declared up front, so that every request object keeps one shape. */
export function declareRequestFields(fastify: FastifyInstance): void {
  for (const field of ['caller', 'refusal', 'sentType']) fastify.decorateRequest(field, undefined);
}
