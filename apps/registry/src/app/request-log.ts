import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { maskSecrets } from '../platform/callers/token-secret.js';
import type { ErrorCode } from '../platform/errors/frontdesk-error.js';

const QUIET_PATHS = new Set(['/livez', '/readyz', '/metrics']);

/** The refusals whose reason is logged. Any other message may quote what was sent. */
const EXPLAINED = new Set<ErrorCode>([
  'invalid_token',
  'invalid_certificate',
  'certificate_required',
  'insufficient_scope',
  'host_not_granted',
  'host_taken',
]);

/** Keeps the id that a proxy gave the request, if it is plain enough to echo and to log. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

/** One line for each request. Headers, query and body are left out, since any of them can hold a secret. */
export function logRequest(request: FastifyRequest, reply: FastifyReply): void {
  const path = maskSecrets(request.url.split('?', 1)[0] ?? '');
  const { refusal } = request;
  const line = {
    method: request.method,
    path,
    status: reply.statusCode,
    code: refusal?.code,
    reason: refusal && EXPLAINED.has(refusal.code) ? refusal.message : undefined,
    caller: request.caller?.id,
    ms: Math.round(reply.elapsedTime),
  };
  request.log[QUIET_PATHS.has(path) ? 'debug' : 'info'](line, 'request');
}
