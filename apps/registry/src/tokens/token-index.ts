import { Inject, Injectable } from '@nestjs/common';
import { ADMIN_SCOPE, type Caller } from '#manifest';
import { ChangeFollower } from '../changes/change-follower.js';
import type { Projection } from '../changes/change.js';
import { Database } from '../database/database.js';
import type { ApiToken } from '../database/generated/client.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { hashSecret } from './secret.js';

export interface KnownToken {
  caller: Caller;
  /** In milliseconds since the epoch. */
  expiresAt: number;
}

const FIRST_ADMIN: KnownToken = { caller: { id: 'admin', scopes: [ADMIN_SCOPE], groups: [] }, expiresAt: Infinity };

/** The API tokens in force, in memory, so that authenticated reads outlive the database too. */
@Injectable()
export class TokenIndex implements Projection {
  readonly topic = 'token';
  private readonly byHash = new Map<string, KnownToken>();
  private readonly adminHash?: string;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) { adminToken }: Settings,
    follower: ChangeFollower,
  ) {
    this.adminHash = adminToken && hashSecret(adminToken);
    follower.register(this);
  }

  /** Looks up the hash, so the time taken says nothing about the secret. */
  find(secret: string): KnownToken | undefined {
    const hash = hashSecret(secret);
    return hash === this.adminHash ? FIRST_ADMIN : this.byHash.get(hash);
  }

  async loadAll(): Promise<void> {
    const tokens = await this.database.apiToken.findMany({ where: { revokedAt: null } });
    this.byHash.clear();
    for (const token of tokens) this.apply(token);
  }

  async refresh(ids: string[]): Promise<void> {
    for (const token of await this.database.apiToken.findMany({ where: { id: { in: ids } } })) this.apply(token);
  }

  private apply({ id, name, hash, scopes, groups, expiresAt, revokedAt }: ApiToken): void {
    const caller = { id: `token:${name}#${id}`, scopes, groups };
    if (revokedAt) this.byHash.delete(hash);
    else this.byHash.set(hash, { caller, expiresAt: expiresAt?.getTime() ?? Infinity });
  }
}
