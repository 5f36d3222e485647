import type { FastifyInstance } from 'fastify';
import type { Caller } from '#manifest';
import type { FrontdeskError } from '../errors/frontdesk-error.js';
import type { AuditContext } from './audit-context.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set by the access guard. */
    caller?: Caller;
    /** Set by the access guard, on routes that write. */
    auditContext?: AuditContext;
    /** The problem that was answered. */
    refusal?: FrontdeskError;
    /** The `Content-Type` as it was sent. */
    sentType?: string;
  }
}

/** Declared up front, so that every request object keeps one shape. */
export function declareRequestFields(fastify: FastifyInstance): void {
  for (const field of ['caller', 'auditContext', 'refusal', 'sentType']) fastify.decorateRequest(field, undefined);
}
