import { Inject, Injectable } from '@nestjs/common';
import { ADMIN_SCOPE } from '#manifest';
import type { Credential } from '../../platform/callers/credential.js';
import { hashSecret } from '../../platform/callers/token-secret.js';
import { Database } from '../../platform/database/database.js';
import type { ApiToken } from '../../platform/database/generated/client.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import type { Projection } from '../../state/change-log/change.js';

const FIRST_ADMIN: Credential = {
  type: 'api_token',
  id: 'admin',
  expiresAt: Infinity,
  rights: [{ rule: 'FRONTDESK_ADMIN_TOKEN', scopes: [ADMIN_SCOPE], groups: [] }],
};

/** The API tokens in force, in memory, so that authenticated reads outlive the database too. */
@Injectable()
export class TokenIndex implements Projection<[string, Credential]> {
  readonly topic = 'token';
  private readonly byHash = new Map<string, Credential>();
  private readonly adminHash?: string;
  private changeCount = 0;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) { adminToken }: Settings,
    follower: ChangeFollower,
  ) {
    this.adminHash = adminToken && hashSecret(adminToken);
    follower.register(this);
  }

  get version(): number {
    return this.changeCount;
  }

  /** Looks up the hash, so the time taken says nothing about the secret. */
  find(secret: string): Credential | undefined {
    const hash = hashSecret(secret);
    return hash === this.adminHash ? FIRST_ADMIN : this.byHash.get(hash);
  }

  async loadAll(): Promise<void> {
    const tokens = await this.database.apiToken.findMany({ where: { revokedAt: null } });
    this.byHash.clear();
    this.changeCount++;
    for (const token of tokens) this.apply(token);
  }

  async refresh(ids: string[]): Promise<void> {
    const tokens = await this.database.apiToken.findMany({ where: { id: { in: ids } } });
    // A replica that was long cut off may learn of a revocation only after retention has deleted the row.
    if (tokens.length < ids.length) return this.loadAll();
    for (const token of tokens) this.apply(token);
  }

  save(): [string, Credential][] {
    return [...this.byHash];
  }

  restore(records: [string, Credential][]): void {
    // JSON stores the infinite expiry of a token that never expires as null.
    for (const [hash, saved] of records) this.byHash.set(hash, { ...saved, expiresAt: saved.expiresAt ?? Infinity });
    this.changeCount++;
  }

  private apply({ id, name, hash, scopes, groups, expiresAt, revokedAt }: ApiToken): void {
    const credential: Credential = {
      type: 'api_token',
      id: `token:${name}#${id}`,
      expiresAt: expiresAt?.getTime() ?? Infinity,
      rights: [{ rule: `API token ${name}`, scopes, groups }],
    };
    if (revokedAt) this.byHash.delete(hash);
    else this.byHash.set(hash, credential);
    this.changeCount++;
  }
}
