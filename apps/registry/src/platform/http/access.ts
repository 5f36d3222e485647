import { applyDecorators, createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import { ApiSecurity } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { ANONYMOUS, type Caller } from '#manifest';

export const ACCESS_RULE = Symbol('access rule');

export type AccessRule =
  /** Credentials are not looked at. */
  | 'open'
  /** Anyone may ask, and gets what their view holds. */
  | 'viewer'
  /** Needs `diff:` or `publish:` for the route's `org_id`. */
  | 'reviewer'
  /** Needs `draft:` or `publish:` for the route's `org_id`. */
  | 'member'
  /** Needs `publish:` for the route's `org_id`. */
  | 'publisher'
  | 'admin';

/** States who may call a route. A route without it is refused. */
export function Access(rule: AccessRule): MethodDecorator {
  const anonymous = rule === 'open' || rule === 'viewer' ? [ApiSecurity({})] : [];
  const bearer = rule === 'open' ? [] : [ApiSecurity('bearer')];
  return applyDecorators(SetMetadata(ACCESS_RULE, rule), ...anonymous, ...bearer);
}

export const CurrentCaller = createParamDecorator(
  (_: unknown, context: ExecutionContext): Caller =>
    context.switchToHttp().getRequest<FastifyRequest>().caller ?? ANONYMOUS,
);
