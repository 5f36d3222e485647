import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { ADMIN_SCOPE, hasScope, publishScope } from '#manifest';
import { checkOrgId } from '../domains/org-id.js';
import { ACCESS_RULE, type AccessRule, missingScope } from './access.js';
import { Authenticator } from './authenticator.js';

/** Finds out who is calling, and holds them to the route's `@Access` rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
  ) {}

  canActivate(context: ExecutionContext): boolean {
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, context.getHandler());
    if (rule === undefined) throw new Error(`${context.getHandler().name} states no access rule`);
    if (rule === 'open') return true;

    const request = context.switchToHttp().getRequest<FastifyRequest<{ Params: { org_id: string } }>>();
    const caller = this.authenticator.authenticate(request.raw);
    request.caller = caller;
    if (rule === 'viewer') return true;

    const scope = rule === 'admin' ? ADMIN_SCOPE : publishScope(checkOrgId(request.params.org_id));
    if (!hasScope(caller, scope)) throw missingScope(caller, scope);
    return true;
  }
}
