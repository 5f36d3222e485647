import { Controller, Get } from '@nestjs/common';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { credentialsOf } from '../../platform/callers/credential.js';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';

@Controller('v1/whoami')
export class WhoamiController {
  @Get()
  @Access('viewer')
  @Operation("Show the caller's scopes and groups, and which rule gave each", { 200: api.whoami })
  get(@CurrentCaller() caller: Caller): api.Whoami {
    const credentials = credentialsOf(caller);
    return {
      id: caller.id,
      scopes: [...caller.scopes],
      groups: [...caller.groups],
      credentials: credentials.map(({ type, id, expiresAt }) => ({
        type,
        id,
        expires_at: new Date(expiresAt).toJSON() ?? undefined,
      })),
      rules: credentials.flatMap((credential) => credential.rights),
    };
  }
}
