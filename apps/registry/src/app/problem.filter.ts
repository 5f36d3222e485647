import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Problem } from '#client/schemas';
import { challengeFor } from '../auth/callers/challenge.js';
import { ResourceMetadata } from '../auth/oauth/resource-metadata.js';
import { isOutage } from '../platform/database/outage.js';
import { externalApiErrorOf } from '../platform/errors/external-api-errors.js';
import { FrontdeskError, PROBLEMS } from '../platform/errors/frontdesk-error.js';
import { AuditLog } from '../state/audit/audit-log.js';

/** Turns every failure into an RFC 9457 problem document, except on routes whose API has its own error format. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly audit: AuditLog,
    private readonly metadata: ResourceMetadata,
  ) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { request } = reply;
    const error = toFrontdeskError(thrown);
    const { status, title } = PROBLEMS[error.code];
    if (status >= 500) reply.log.error({ err: thrown }, title);
    if (request.auditContext) this.audit.refused(request.auditContext, error);

    const challenge = challengeFor(error, () => this.metadata.urlFor(request.raw));
    if (challenge) reply.header('www-authenticate', challenge);
    sendProblem(error, reply);
  }
}

export function sendProblem(error: FrontdeskError, reply: FastifyReply): void {
  const { code, message, details } = error;
  const { status, title } = PROBLEMS[code];
  reply.request.refusal = error;
  if (details.retryAfterSeconds) reply.header('retry-after', details.retryAfterSeconds);
  const foreign = externalApiErrorOf(reply.request.url, status, message);
  if (foreign) return void reply.status(status).type('application/json').send(foreign);
  const problem: Problem = {
    type: `urn:frontdesk:problem:${code}`,
    title,
    status,
    code,
    detail: message,
    request_id: reply.request.id,
    faults: details.faults,
    changes: details.changes,
    stranded: details.stranded,
  };
  void reply.status(status).type('application/problem+json').send(problem);
}

function toFrontdeskError(thrown: unknown): FrontdeskError {
  if (thrown instanceof FrontdeskError) return thrown;
  if (thrown instanceof HttpException && thrown.getStatus() < 500) {
    return new FrontdeskError(thrown.getStatus() === 404 ? 'not_found' : 'request_invalid', thrown.message);
  }
  if (isOutage(thrown)) {
    const message = 'The database cannot be reached. Documents are still served; try this request again shortly.';
    return new FrontdeskError('database_unavailable', message, { retryAfterSeconds: 5 });
  }
  // Fixed text, because a driver's message can quote SQL.
  return new FrontdeskError('internal', "The request failed unexpectedly. Its id is in the registry's log.");
}
