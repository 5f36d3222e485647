import { Injectable } from '@nestjs/common';
import type { Publication } from '#client/schemas';
import { ADMIN_SCOPE, type Blobs, type Caller, type Change, hasScope, type Manifest } from '#manifest';
import type { Domain as DomainRow, Prisma } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { Attempt } from '../../platform/http/audit-context.js';
import { domainNotFound } from '../../platform/http/org-id.js';
import { servedHosts } from '../../state/catalog/served-hosts.js';
import { ChangeLog, type Write } from '../../state/change-log/change-log.js';
import { FileStore } from '../../state/files/file-store.js';
import {
  closePending,
  isUndoneBy,
  pendingOf,
  requestApproval,
  type Terms,
  termsOf,
} from '../../state/records/approval-records.js';
import { type Commit, isOlder } from '../../state/records/commit-order.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { markPublished } from '../../state/records/draft-records.js';
import {
  diffServed,
  getRevision,
  manifestOf,
  removedReferences,
  serialize,
} from '../../state/records/revision-records.js';
import { recordServers } from '../../state/records/server-history-records.js';
import { Dependents } from '../dependents/dependents.js';
import { newDeprecations } from '../dependents/deprecations.js';
import { checkIfMatch } from './if-match.js';

export interface PublishOptions extends Terms {
  ifMatch?: string;
  /** The manifest's files, or at least those that are not stored yet. */
  blobs?: Blobs;
  /** The request that the caller is approving. */
  approved?: { requester: string; mayGrant: boolean };
}

/** Makes a compiled manifest the live revision of its domain. */
@Injectable()
export class Publisher {
  constructor(
    private readonly changes: ChangeLog,
    private readonly domains: DomainRecords,
    private readonly dependents: Dependents,
    private readonly files: FileStore,
  ) {}

  publish(attempt: Attempt, manifest: Manifest, options: PublishOptions): Promise<Publication> {
    return this.changes.write(attempt, (write) => this.addRevision(write, attempt.caller, manifest, options));
  }

  /** History only grows: the old content returns as a new revision. */
  rollBack(attempt: Attempt, orgId: string, number: number, options: PublishOptions): Promise<Publication> {
    return this.changes.write(attempt, async (write) => {
      await this.domains.get(write.tx, orgId);
      const manifest = manifestOf(await getRevision(write.tx, orgId, number));
      return this.addRevision(write, attempt.caller, manifest, { ...options, rollbackOf: number });
    });
  }

  /** For a caller that has more to do in the same write. */
  async addRevision(write: Write, caller: Caller, manifest: Manifest, options: PublishOptions): Promise<Publication> {
    const { tx, announce } = write;
    const orgId = manifest.org_id;
    const domain = await this.openDomain(write, caller, orgId);
    const live = domain.live ? await getRevision(tx, orgId, domain.head) : undefined;
    checkIfMatch(options.ifMatch, live?.number);

    // A rollback or a draft must not quietly undo a revocation.
    const namesHosts = options.rollbackOf === undefined && !options.draft;
    const mayGrant = options.approved?.mayGrant ?? (hasScope(caller, ADMIN_SCOPE) && namesHosts);
    const content = serialize(manifest);
    const waits = domain.requireApproval && !options.approved && live?.digest !== content.digest;
    const granted = await this.claimHosts(write, manifest, mayGrant, waits);
    const pending = options.approved ? undefined : await pendingOf(tx, orgId);
    const outcome = { org_id: orgId, digest: content.digest, hosts: servedHosts(manifest, granted), warnings: [] };
    const isStale = !options.force && options.commit !== undefined && isOlder(options.commit, commitOf(domain));

    // Also for unchanged content, so that a team that has moved to CI can delete its ConfigMap.
    const { configMap = null } = options;
    if (!waits && configMap !== domain.configMap) await tx.domain.update({ where: { orgId }, data: { configMap } });

    if (live?.digest === content.digest) {
      // Remembered, or a slow job for a commit in between could still overwrite this one.
      if (options.commit && !isStale) await tx.domain.update({ where: { orgId }, data: toColumns(options.commit) });
      if (options.draft) await markPublished(write, orgId, options.draft, live.number);
      // The file has gone back to what is live. That says nothing of a draft or a rollback that waits.
      if (pending && namesHosts && !isStale && isUndoneBy(termsOf(pending), options))
        await closePending(write, pending, 'superseded');
      return { ...outcome, revision: live.number, created: false, changes: [], stranded: [] };
    }
    if (isStale) throw staleCommit(domain);

    const before = live && manifestOf(live);
    const changes = diffServed(before, manifest, granted);
    if (options.failOnBreaking) refuseBreaking(changes);
    const stranded = await this.dependents.strandedBy(tx, caller, orgId, removedReferences(before, manifest));
    if (!options.allowBreaking) this.dependents.refuseAny(stranded);

    if (waits) {
      const approval = await requestApproval(write, caller, { manifest, content, mayGrant, options }, pending);
      return { ...outcome, revision: live?.number ?? 0, created: false, approval, changes, stranded };
    }

    const number = domain.head + 1;
    const people = options.approved
      ? { author: options.approved.requester, approver: caller.id }
      : { author: caller.id };
    const origin = { ...people, commit: options.commit?.id, rollbackOf: options.rollbackOf };
    await tx.revision.createMany({ data: { orgId, number, ...content, ...origin } });
    const head = { head: number, live: true, serversRevision: number };
    await tx.domain.update({ where: { orgId }, data: { ...head, ...toColumns(options.commit) } });
    await recordServers(tx, domain, before && { manifest: before, createdAt: live.createdAt }, manifest);
    await this.files.keep(tx, manifest, number, options.blobs);
    await this.dependents.record(tx, manifest);
    if (options.draft) await markPublished(write, orgId, options.draft, number);
    if (pending) await closePending(write, pending, 'superseded');
    const data = { revision: number, commit: origin.commit, rollback_of: origin.rollbackOf };
    announce({ type: 'domain.published', subject: orgId, data });
    for (const deprecation of newDeprecations(before, manifest)) announce(deprecation);
    return { ...outcome, revision: number, created: true, changes, stranded };
  }

  /** An admin's first publish creates the domain. */
  private async openDomain(write: Write, caller: Caller, orgId: string): Promise<DomainRow> {
    const domain = await this.domains.find(write.tx, orgId);
    if (domain) return domain;
    if (!hasScope(caller, ADMIN_SCOPE)) throw domainNotFound(orgId);
    return this.domains.create(write, orgId);
  }

  /** An admin grants hosts by naming them; anyone else must have been granted them. Returns all that are granted. */
  private async claimHosts(
    write: Write,
    { org_id, hosts }: Manifest,
    mayGrant: boolean,
    onlyCheck: boolean,
  ): Promise<string[]> {
    const granted = await this.domains.grantedHosts(write.tx, org_id);
    const missing = hosts.filter((host) => !granted.includes(host));
    if (missing.length > 0 && !mayGrant) {
      const command = `frontdesk domain grant ${org_id} ${missing[0]}`;
      const message = `"${org_id}" has no grant for ${missing.join(', ')}. An admin can run \`${command}\`.`;
      throw new FrontdeskError('host_not_granted', message);
    }
    if (onlyCheck) await this.domains.checkFree(write.tx, org_id, missing);
    else await this.domains.grant(write, org_id, missing);
    return [...granted, ...missing].toSorted();
  }
}

function commitOf(domain: DomainRow): Commit {
  return { id: domain.commit ?? undefined, time: domain.committedAt ?? undefined, ancestors: domain.commitAncestors };
}

function toColumns(commit: Commit | undefined): Prisma.DomainUpdateInput {
  if (!commit) return {};
  // A clock that runs ahead must not lock out the commits that follow.
  const committedAt = commit.time && new Date(Math.min(commit.time.getTime(), Date.now()));
  return { commit: commit.id ?? null, committedAt, commitAncestors: commit.ancestors };
}

function staleCommit({ commit, committedAt }: DomainRow): FrontdeskError {
  const newer = [commit, committedAt?.toISOString()].filter(Boolean).join(' of ');
  const message = `A newer commit, ${newer}, was already published. To go back on purpose, use --force (force=true).`;
  return new FrontdeskError('stale_commit', message);
}

function refuseBreaking(changes: Change[]): void {
  const [first, ...others] = changes.filter((change) => change.breaking);
  if (!first) return;
  const rest = others.length > 0 ? ` (and ${others.length} more)` : '';
  throw new FrontdeskError('breaking_change', `Nothing was published. Breaking: ${first.summary}${rest}`, { changes });
}
