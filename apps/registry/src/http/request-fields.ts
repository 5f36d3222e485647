import type { FastifyInstance } from 'fastify';
import type { Caller } from '#manifest';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set by the access guard. */
    caller?: Caller;
    /** The code of the problem that was answered. */
    refusal?: string;
    /** An upload's media type as it was sent. */
    uploadType?: string;
  }

  interface FastifyContextConfig {
    upload?: boolean;
  }
}

/** Declared up front, so that every request object keeps one shape. */
export function declareRequestFields(fastify: FastifyInstance): void {
  for (const field of ['caller', 'refusal', 'uploadType']) fastify.decorateRequest(field, undefined);
}
