import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { IssuedToken, NewToken, PageQuery, TokenList, TokenSummary } from '#client/schemas';
import { hashSecret, newSecret } from '../../platform/callers/token-secret.js';
import { Database } from '../../platform/database/database.js';
import type { ApiToken } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { toPage } from '../../platform/http/paging.js';
import { ChangeLog } from '../../state/change-log/change-log.js';

const DEFAULT_LIFE_MS = 90 * 24 * 60 * 60 * 1000;

@Injectable()
export class TokensService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
  ) {}

  async issue(context: AuditContext, { name, scopes, groups, expires_at }: NewToken): Promise<IssuedToken> {
    const expiresAt = expires_at === null ? null : new Date(expires_at ?? Date.now() + DEFAULT_LIFE_MS);
    if (expiresAt && expiresAt.getTime() <= Date.now()) {
      throw new FrontdeskError('request_invalid', 'expires_at: must be in the future.');
    }
    const id = randomBytes(8).toString('hex');
    const secret = newSecret();
    return this.changes.write(context, async ({ tx, announce }) => {
      const data = { id, name, scopes, groups, expiresAt, hash: hashSecret(secret), createdBy: context.caller.id };
      announce({ type: 'token.created', subject: id, data: { id, name, scopes, groups } });
      return { ...toSummary(await tx.apiToken.create({ data })), token: secret };
    });
  }

  async list({ cursor, limit }: PageQuery): Promise<TokenList> {
    const rows = await this.database.apiToken.findMany({
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
      take: limit + 1,
      ...(cursor && { cursor: { id: cursor }, skip: 1 }),
    });
    const { items, next_cursor } = toPage(rows, limit, (token) => token.id);
    return { tokens: items.map(toSummary), next_cursor };
  }

  async revoke(context: AuditContext, id: string): Promise<void> {
    await this.changes.write(context, async ({ tx, announce }) => {
      const token = await tx.apiToken.findUnique({ where: { id } });
      if (!token)
        throw new FrontdeskError('token_not_found', 'No token has this id. `frontdesk token list` shows them.');
      if (token.revokedAt) return;
      await tx.apiToken.update({ where: { id }, data: { revokedAt: new Date() } });
      announce({ type: 'token.revoked', subject: id, data: { id, name: token.name } });
    });
  }
}

function toSummary(token: ApiToken): TokenSummary {
  return {
    id: token.id,
    name: token.name,
    scopes: token.scopes,
    groups: token.groups,
    created_by: token.createdBy,
    created_at: token.createdAt.toISOString(),
    expires_at: token.expiresAt?.toISOString(),
    revoked_at: token.revokedAt?.toISOString(),
  };
}
