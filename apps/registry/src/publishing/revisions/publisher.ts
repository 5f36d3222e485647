import { Injectable } from '@nestjs/common';
import type { Publication } from '#client/schemas';
import { ADMIN_SCOPE, type Caller, hasScope, type Manifest } from '#manifest';
import type { Domain as DomainRow } from '../../platform/database/generated/client.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { domainNotFound } from '../../platform/http/org-id.js';
import { servedHosts } from '../../state/catalog/served-hosts.js';
import { ChangeLog, type Write } from '../../state/change-log/change-log.js';
import { pendingOf } from '../../state/records/approval-records.js';
import { isOlder } from '../../state/records/commit-order.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import {
  diffServed,
  getRevision,
  manifestOf,
  removedReferences,
  serialize,
} from '../../state/records/revision-records.js';
import { Dependents } from '../dependents/dependents.js';
import {
  isFromFile,
  nextRevision,
  publicationOf,
  type Publish,
  type PublishOptions,
  type PublishStep,
} from './steps/publish.js';
import { commitOf } from './steps/source.js';

/** Makes a compiled manifest the live revision of its domain. */
@Injectable()
export class Publisher {
  private steps: readonly PublishStep[] = [];

  constructor(
    private readonly changes: ChangeLog,
    private readonly domains: DomainRecords,
    private readonly dependents: Dependents,
  ) {}

  /** The steps are listed in `app/transaction-steps.ts`. */
  useSteps(steps: readonly PublishStep[]): void {
    this.steps = steps;
  }

  publish(context: AuditContext, manifest: Manifest, options: PublishOptions): Promise<Publication> {
    return this.changes.write(context, (write) => this.addRevision(write, context.caller, manifest, options));
  }

  /** History only grows: the old content returns as a new revision. */
  rollBack(context: AuditContext, orgId: string, number: number, options: PublishOptions): Promise<Publication> {
    return this.changes.write(context, async (write) => {
      await this.domains.get(write.tx, orgId);
      const manifest = manifestOf(await getRevision(write.tx, orgId, number));
      return this.addRevision(write, context.caller, manifest, { ...options, rollbackOf: number });
    });
  }

  /** Publishes inside a write that the caller has opened, for a caller that has more to do in it. */
  async addRevision(write: Write, caller: Caller, manifest: Manifest, options: PublishOptions): Promise<Publication> {
    if (this.steps.length === 0) throw new Error('The steps of a publish were never set');
    const publish = await this.prepare(write, caller, manifest, options);
    for (const step of this.steps) {
      const publication = await step(publish);
      if (publication) return publication;
    }
    return publicationOf(publish, { revision: nextRevision(publish), created: true });
  }

  /** Reads the domain's state, and works out what the manifest would change. */
  private async prepare(write: Write, caller: Caller, manifest: Manifest, options: PublishOptions): Promise<Publish> {
    const { tx } = write;
    const orgId = manifest.org_id;
    const domain = await this.findOrCreate(write, caller, orgId);
    const row = domain.live ? await getRevision(tx, orgId, domain.head) : undefined;
    const content = serialize(manifest);
    const isUnchanged = row?.digest === content.digest;
    const live = row && {
      number: row.number,
      manifest: isUnchanged ? manifest : manifestOf(row),
      createdAt: row.createdAt,
    };
    const granted = await this.domains.grantedHosts(tx, orgId);
    const newHosts = manifest.hosts.filter((host) => !granted.includes(host));
    const allHosts = [...granted, ...newHosts].toSorted();
    const removed = isUnchanged ? new Set<string>() : removedReferences(live?.manifest, manifest);
    return {
      write,
      caller,
      manifest,
      options,
      content,
      domain,
      live,
      pending: options.approved ? undefined : await pendingOf(tx, orgId),
      newHosts,
      // A rollback or a draft may name a host that was revoked since, and must not grant it again.
      mayGrant: options.approved?.mayGrant ?? (hasScope(caller, ADMIN_SCOPE) && isFromFile(options)),
      hosts: servedHosts(manifest, allHosts),
      isUnchanged,
      isStale: !options.force && options.commit !== undefined && isOlder(options.commit, commitOf(domain)),
      needsApproval: domain.requireApproval && !options.approved && !isUnchanged,
      changes: isUnchanged ? [] : diffServed(live?.manifest, manifest, allHosts),
      stranded: await this.dependents.strandedBy(tx, caller, orgId, removed),
    };
  }

  /** An admin's first publish creates the domain. */
  private async findOrCreate(write: Write, caller: Caller, orgId: string): Promise<DomainRow> {
    const domain = await this.domains.find(write.tx, orgId);
    if (domain) return domain;
    if (!hasScope(caller, ADMIN_SCOPE)) throw domainNotFound(orgId);
    return this.domains.create(write, orgId);
  }
}
