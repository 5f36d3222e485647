import { Injectable } from '@nestjs/common';
import type { Caller } from '#manifest';
import type { Write } from '../state/change-log/change-log.js';
import { type AnnouncedChange, orgIdOf, serverSubject } from '../state/change-log/change.js';
import { entryNameIn, type CapabilityLookup, capabilityLookupIn } from './capability-lookup.js';
import { involving, OPEN } from './rows.js';
import { StatusChanges } from './status-changes.js';

/** The changes after which a caller may see something new. Each is about a domain or a server. */
const REVEALING = new Set([
  'domain.published',
  'domain.configured',
  'server.status',
  'server.drift',
  'server.observed',
]);

/** What a publish, a probe or a retirement means for proposals, done in the same transaction. */
@Injectable()
export class ProposalHooks {
  constructor(private readonly statusChanges: StatusChanges) {}

  /** Deletes a retired domain's conversations, or the next team to get its org id could read them. */
  async deleteRetiredConversations({ tx }: Write, announced: readonly AnnouncedChange[]): Promise<void> {
    const retired = announced.filter(({ type }) => type === 'domain.retired').map(orgIdOf);
    if (retired.length > 0) await tx.conversation.deleteMany({ where: involving(retired) });
  }

  /** Marks as implemented each open proposal whose capability its sender can now see. */
  async closeImplementedProposals(write: Write, announced: readonly AnnouncedChange[]): Promise<void> {
    const changes = announced.filter(({ type }) => REVEALING.has(type));
    if (changes.length === 0) return;
    const open = await write.tx.proposal.findMany({
      where: { toOrg: { in: changes.map(orgIdOf) }, status: { in: OPEN }, capability: { not: null } },
      select: { id: true, toOrg: true, capability: true, rights: true },
    });

    const subjects = new Set(changes.map(({ subject }) => subject));
    const lookups = new Map<string, CapabilityLookup>();
    const met: string[] = [];
    for (const { id, toOrg, capability, rights } of open) {
      if (!subjects.has(toOrg) && !subjects.has(serverSubject(toOrg, entryNameIn(capability!)))) continue;
      if (!lookups.has(toOrg)) lookups.set(toOrg, await capabilityLookupIn(write.tx, toOrg));
      if (lookups.get(toOrg)!(JSON.parse(rights) as Caller, capability!)) met.push(id);
    }
    if (met.length === 0) return;
    const proposals = await write.tx.proposal.findMany({
      where: { id: { in: met } },
      omit: { body: true },
      include: { conversation: true },
    });
    await this.statusChanges.apply(write, proposals, { status: 'implemented', automatic: true });
  }
}
