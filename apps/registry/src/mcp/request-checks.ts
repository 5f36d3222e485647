import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type Caller, READ_SCOPE } from '#manifest';
import { missingScope } from '../platform/callers/refusals.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';

const LOOPBACK_ORIGIN = /^https?:\/\/(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])(?::\d{1,5})?$/;

/** The checks that an MCP request must pass besides the access guard: its origin, and a login if one is required. */
@Injectable()
export class RequestChecks {
  private readonly origins: Set<string>;
  private readonly isLocal: boolean;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    const { origin } = new URL(settings.publicUrl);
    this.origins = new Set([origin, ...settings.mcpOrigins]);
    this.isLocal = LOOPBACK_ORIGIN.test(origin);
  }

  check(caller: Caller, { headers: { origin } }: FastifyRequest, wantsLogin = false): void {
    // The origin is never compared with `Host`, because a page that uses DNS rebinding controls both.
    if (origin !== undefined && !this.origins.has(origin) && !(this.isLocal && LOOPBACK_ORIGIN.test(origin))) {
      const message = "Pages of this origin may not use MCP here. The registry's FRONTDESK_MCP_ORIGINS can allow it.";
      throw new FrontdeskError('origin_refused', message);
    }
    if (!wantsLogin && !this.settings.mcpRequiresLogin) return;
    // Any credential will do, since one without this scope may still see restricted entries.
    const refusal = missingScope(caller, READ_SCOPE);
    if (refusal.code === 'unauthenticated') throw refusal;
  }
}
