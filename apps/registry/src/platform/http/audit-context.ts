import { createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { AuditEvent } from '#client/schemas';
import { type Caller, isOrgId } from '#manifest';
import { credentialsOf } from '../callers/credential.js';
import type { Prisma } from '../database/generated/client.js';

export const WRITE_ACTION = Symbol('write action');

/** Who is trying to write what. It ends as one audit event, whether it succeeds or not. */
export interface Attempt {
  caller: Caller;
  action: string;
  orgId?: string;
  address: string;
  requestId: string;
  /** Set once the write has committed, with its event. */
  recorded?: boolean;
}

/** Marks a route as a write, which is audited under this name and counts against the rate limit. */
export function Writes(action: string): MethodDecorator {
  return SetMetadata(WRITE_ACTION, action);
}

export const CurrentAttempt = createParamDecorator((_: unknown, context: ExecutionContext): Attempt => {
  const { attempt } = context.switchToHttp().getRequest<FastifyRequest>();
  if (!attempt) throw new Error(`${context.getHandler().name} is not marked with @Writes`);
  return attempt;
});

export function attemptOf(
  { id, params: { org_id = '' } }: FastifyRequest<{ Params: { org_id?: string } }>,
  who: Pick<Attempt, 'action' | 'caller' | 'address'>,
): Attempt {
  return { ...who, orgId: isOrgId(org_id) ? org_id : undefined, requestId: id };
}

export function auditRow(
  { caller, action, orgId, address, requestId }: Attempt,
  result: { outcome: AuditEvent['outcome']; code?: string; detail?: Prisma.InputJsonObject },
): Prisma.AuditEventCreateManyInput {
  // The caller's id is then the token's, though the right to write may have come from the certificate.
  const certificate = credentialsOf(caller).find(({ type, id }) => type === 'certificate' && id !== caller.id);
  const detail = { ...result.detail, ...(certificate && { certificate: certificate.id }) };
  return { at: new Date(), caller: caller.id, action, orgId, address, requestId, ...result, detail };
}
