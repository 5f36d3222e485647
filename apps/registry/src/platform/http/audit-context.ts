import { createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type Caller, isOrgId } from '#manifest';

export const WRITE_ACTION = Symbol('write action');

/** Who is making a write, and to what. It becomes one audit event, whether the write succeeds or not. */
export interface AuditContext {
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

export const CurrentAuditContext = createParamDecorator((_: unknown, execution: ExecutionContext): AuditContext => {
  const { auditContext } = execution.switchToHttp().getRequest<FastifyRequest>();
  if (!auditContext) throw new Error(`${execution.getHandler().name} is not marked with @Writes`);
  return auditContext;
});

export function auditContextOf(
  { id, params: { org_id = '' } }: FastifyRequest<{ Params: { org_id?: string } }>,
  who: Pick<AuditContext, 'action' | 'caller' | 'address'>,
): AuditContext {
  return { ...who, orgId: isOrgId(org_id) ? org_id : undefined, requestId: id };
}
