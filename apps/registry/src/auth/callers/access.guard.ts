import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { ADMIN_SCOPE, ANONYMOUS, type Caller, hasScope, isOrgId, READ_SCOPE } from '#manifest';
import { missingScope } from '../../platform/callers/refusals.js';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { ACCESS_RULE, type AccessRule } from '../../platform/http/access.js';
import { auditContextOf, WRITE_ACTION } from '../../platform/http/audit-context.js';
import { limitKeyOf, RATE_LIMITED, RateLimiter } from '../../platform/rate-limits/rate-limiter.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { Authenticator } from './authenticator.js';
import { checkDomainRule, scopeIn } from './domain-rule.js';

type Request = FastifyRequest<{ Params: { org_id?: string } }>;

/** Identifies the caller, counts the request against their rate limit, and enforces the route's `@Access` rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
    private readonly connections: Connections,
    private readonly limiter: RateLimiter,
    private readonly catalog: Catalog,
  ) {}

  async canActivate(execution: ExecutionContext): Promise<boolean> {
    const handler = execution.getHandler();
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, handler);
    if (rule === undefined) throw new Error(`${handler.name} states no access rule`);
    if (rule === 'open') return true;

    const request = execution.switchToHttp().getRequest<Request>();
    const action = this.reflector.get<string | undefined>(WRITE_ACTION, handler);
    const address = this.connections.addressOf(request.raw);
    let caller = ANONYMOUS;
    try {
      caller = await this.authenticator.authenticate(request.raw);
      request.caller = caller;
    } catch (error) {
      // A client renews its token with the scope that the challenge names.
      if (error instanceof FrontdeskError && error.code === 'invalid_token')
        error.details.scope = scopeFor(rule, request);
      throw error;
    } finally {
      // A write with a refused credential is audited too, and counts against its address.
      if (action) request.auditContext = auditContextOf(request, { action, caller, address });
      if (action || this.reflector.get(RATE_LIMITED, handler)) {
        await this.limiter.count(limitKeyOf(caller, address), action !== undefined);
      }
    }
    this.authorize(caller, rule, request);
    return true;
  }

  private authorize(caller: Caller, rule: AccessRule, { params }: Request): void {
    if (rule === 'viewer') return;
    if (rule === 'admin') {
      if (!hasScope(caller, ADMIN_SCOPE)) throw missingScope(caller, ADMIN_SCOPE);
      return;
    }
    checkDomainRule(this.catalog, caller, params.org_id ?? '', rule);
  }
}

function scopeFor(rule: AccessRule, { params: { org_id = '' } }: Request): string | undefined {
  if (rule === 'viewer') return READ_SCOPE;
  if (rule === 'admin') return ADMIN_SCOPE;
  return isOrgId(org_id) ? scopeIn(org_id, rule) : undefined;
}
