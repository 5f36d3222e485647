import { Injectable } from '@nestjs/common';
import type { NewMessage } from '#client/schemas';
import { type Caller, isOrgId } from '#manifest';
import type { Transaction } from '../platform/database/database.js';
import type { Conversation } from '../platform/database/generated/client.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { Catalog } from '../state/catalog/catalog.js';
import { ChangeFollower } from '../state/change-log/change-follower.js';
import { DomainRecords } from '../state/records/domain-records.js';
import { isShared } from './rows.js';

/** Who may write to whom, and who may read what they wrote. */
@Injectable()
export class ConversationAccess {
  constructor(
    private readonly catalog: Catalog,
    private readonly domains: DomainRecords,
    private readonly follower: ChangeFollower,
  ) {}

  /**
   * Tells whether the caller can see a domain. Answers are cached, because a list names the same few domains
   * repeatedly.
   */
  visibilityFor(caller: Caller): (orgId: string) => boolean {
    const known = new Map<string, boolean>();
    return (orgId) => {
      if (!known.has(orgId)) known.set(orgId, this.catalog.view(caller, orgId) !== undefined);
      return known.get(orgId)!;
    };
  }

  readerOf(caller: Caller): (from: string, to: string, shared: boolean) => boolean {
    const sees = this.visibilityFor(caller);
    return (from, to, shared) =>
      this.catalog.speaksFor(caller, from) || this.catalog.speaksFor(caller, to) || (shared && sees(from) && sees(to));
  }

  mayRead(caller: Caller, conversation: Conversation): boolean {
    return this.readerOf(caller)(conversation.fromOrg, conversation.toOrg, isShared(conversation));
  }

  /**
   * The org ids that `to` may mean, likeliest first, and whether the caller sees each. Do not call it inside a write.
   */
  async candidates(caller: Caller, to: NewMessage['to']): Promise<{ orgId: string; isSeen: boolean }[]> {
    // Another replica may have published the recipient a moment ago.
    await this.follower.catchUpBriefly();
    const names = typeof to === 'string' ? [to] : [to.agent_id, this.orgIdAt(to.discovery_url)];
    const sees = this.visibilityFor(caller);
    return names.flatMap((orgId) => (orgId && isOrgId(orgId) ? { orgId, isSeen: sees(orgId) } : []));
  }

  /**
   * Checks in the database that both domains exist, so that no message waits for the next owner of a retired org id.
   */
  async checkBothDomains(tx: Transaction, sender: string, recipient: string | undefined): Promise<string> {
    await this.domains.get(tx, sender);
    if (recipient === sender) throw new FrontdeskError('request_invalid', 'to: must be another team than the sender.');
    if (recipient === undefined || !(await this.domains.find(tx, recipient))?.live) {
      throw new FrontdeskError('domain_not_found', 'to: names no domain of this registry that you can see.');
    }
    return recipient;
  }

  private orgIdAt(discoveryUrl: string | undefined): string | undefined {
    const url = URL.parse(discoveryUrl ?? '');
    if (!url) return undefined;
    if (url.hostname !== this.domains.ownHost) return this.catalog.orgIdAt(url.hostname);
    return /\/domains\/([^/]+)\//.exec(url.pathname)?.[1];
  }
}
