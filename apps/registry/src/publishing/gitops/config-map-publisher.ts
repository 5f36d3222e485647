import { hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { Publication } from '#client/schemas';
import { type Caller, formatFault, publishScope } from '#manifest';
import { Database, type Transaction } from '../../platform/database/database.js';
import type { ConfigMapSync } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import type { DeclaredDomain } from '../../platform/settings/gitops-config.js';
import { auditRow } from '../../state/audit/audit-row.js';
import { systemContext } from '../../state/audit/system-context.js';
import { ChangeLog, type Write } from '../../state/change-log/change-log.js';
import { closePending, pendingOf, termsOf } from '../../state/records/approval-records.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { getRevision, manifestOf } from '../../state/records/revision-records.js';
import { Publisher } from '../revisions/publisher.js';
import { UploadCompiler } from '../revisions/upload-compiler.js';
import type { Cluster } from './cluster.js';
import { DeclaredDomains } from './declared-domains.js';
import { ALLOW_BREAKING, bytesOfOnly, type LibrarySource, sourceOf } from './library-source.js';

/** Another replica has acted since this one listed, or another configuration file is in force. */
export class ConcurrentUpdate extends Error {}

/** One sync of a domain's ConfigMaps. */
interface SyncPass {
  domain: DeclaredDomain;
  /** The stored sync state, as read before the ConfigMaps were listed. */
  known: ConfigMapSync;
  sources: LibrarySource[];
  listed: string;
}

/**
 * Brings a domain in line with its ConfigMaps. A replica reads the domain's `ConfigMapSync`, then lists, and writes
 * only if that row is still the same. So each write rests on a later list than the one before it, on any replica,
 * and resource versions, which are opaque, need no ordering.
 */
@Injectable()
export class ConfigMapPublisher {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly declared: DeclaredDomains,
    private readonly domains: DomainRecords,
    private readonly compiler: UploadCompiler,
    private readonly publisher: Publisher,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  /** Records a refused ConfigMap and returns. Anything that it throws is worth a retry. */
  async sync(cluster: Cluster, domain: DeclaredDomain): Promise<void> {
    if (!(await this.declared.isInForce(this.database))) throw new ConcurrentUpdate();
    const known = await syncOf(this.database, domain.org_id);
    const sources: LibrarySource[] = [];
    for (const namespace of new Set(domain.namespaces))
      sources.push(...(await cluster.list(namespace)).map((configMap) => sourceOf(namespace, configMap)));
    const pass = { domain, known, sources, listed: digestOf(sources.map(({ name, version }) => [name, version])) };

    try {
      await this.settle(pass);
    } catch (error) {
      if (!(error instanceof FrontdeskError)) throw error;
      await this.refuse(pass, error);
    }
  }

  private async settle(pass: SyncPass): Promise<void> {
    const { known, listed } = pass;
    const [source, ...others] = pass.sources;
    const bytes = source && bytesOfOnly(source, others);
    if ((source?.digest ?? null) === known.published) {
      if (listed !== known.listed || known.refused) await this.note(pass, source);
    } else if (source && bytes) {
      await this.publish(pass, source, bytes);
    } else {
      await this.empty(pass);
    }
  }

  /** Records content that was accepted before, perhaps under a new name. Publishing it again would undo a rollback. */
  private async note(pass: SyncPass, source: LibrarySource | undefined): Promise<void> {
    await this.commit(pass, { refused: null }, async ({ tx }) => {
      const where = { orgId: pass.domain.org_id, configMap: { not: null } };
      if (source) await tx.domain.updateMany({ where, data: { configMap: source.name } });
    });
  }

  private async publish(pass: SyncPass, source: LibrarySource, bytes: Buffer): Promise<void> {
    const context = auditContextOf(pass.domain, source.name);
    const { manifest, warnings } = await this.compiler.compileFile(
      bytes,
      source.file,
      context.caller,
      pass.domain.org_id,
    );
    const options = { configMap: source.name, allowBreaking: source.allowsBreaking };
    const publication = await this.commit(pass, { published: source.digest, refused: null }, async (write) =>
      audited(write, context, await this.publisher.addRevision(write, context.caller, manifest, options)),
    );
    const facts = { org_id: manifest.org_id, revision: publication?.revision, warnings: warnings.map(formatFault) };
    if (publication?.created)
      this.log[warnings.length > 0 ? 'warn' : 'info'](facts, `Published the ConfigMap ${source.name}`);
    if (publication?.approval)
      this.log.info({ ...facts, approval: publication.approval.id }, `The ConfigMap ${source.name} waits for approval`);
  }

  /** Empties a domain whose ConfigMap is gone, if a ConfigMap in a listed namespace published its live revision. */
  private async empty(pass: SyncPass): Promise<void> {
    const { org_id: orgId, namespaces } = pass.domain;
    const publication = await this.commit(pass, { published: null, refused: null }, async (write) => {
      const pending = await pendingOf(write.tx, orgId);
      if (pending && termsOf(pending).configMap) await closePending(write, pending, 'superseded');
      const { configMap, live, head } = (await this.domains.find(write.tx, orgId)) ?? {};
      if (!live || !head || !configMap || !namespaces.some((name) => configMap.startsWith(`${name}/`)))
        return undefined;
      const last = manifestOf(await getRevision(write.tx, orgId, head));
      const granted = await this.domains.grantedHosts(write.tx, orgId);
      const manifest = { ...last, hosts: last.hosts.filter((host) => granted.includes(host)), entries: [] };
      const context = auditContextOf(pass.domain, configMap);
      const emptied = await this.publisher.addRevision(write, context.caller, manifest, { configMap });
      return audited(write, context, emptied, { deleted: true });
    });
    const facts = { org_id: orgId, revision: publication?.revision };
    if (publication?.created) this.log.info(facts, `Emptied "${orgId}", whose ConfigMap is gone`);
  }

  private async refuse(pass: SyncPass, { code, message, details }: FrontdeskError): Promise<void> {
    const { domain, known, sources, listed } = pass;
    const refused = digestOf([code, sources.map(({ name, digest }) => [name, digest])]);
    if (refused === known.refused) {
      if (listed !== known.listed) await this.commit(pass, {});
      return;
    }
    const names = sources.map(({ name }) => name);
    await this.commit(pass, { refused }, async ({ tx }) => {
      const name = names[0] ?? (await this.domains.find(tx, domain.org_id))?.configMap ?? '';
      const detail = sources.length > 0 ? { config_maps: names } : { deleted: true };
      await tx.auditEvent.createMany({
        data: auditRow(auditContextOf(domain, name), { outcome: 'refused', code, detail }),
      });
    });
    const what = sources.length > 0 ? `the ConfigMap ${names.join(', ')}` : 'the deletion of its ConfigMap';
    const hint =
      code === 'requires_stranded' ? ` On a ConfigMap, that is the annotation ${ALLOW_BREAKING}: "true".` : '';
    this.log.error(
      { org_id: domain.org_id, code, faults: details.faults?.map(formatFault) },
      `"${domain.org_id}" stays as it is, because ${what} was refused. ${message}${hint}`,
    );
  }

  private async commit<T>(
    { known, listed }: SyncPass,
    outcome: Partial<Pick<ConfigMapSync, 'published' | 'refused'>>,
    work?: (write: Write) => Promise<T>,
  ): Promise<T | undefined> {
    const { orgId, version } = known;
    let result: T | undefined;
    await this.changes.record(async (write) => {
      const { tx } = write;
      if ((await syncOf(tx, orgId)).version !== version || !(await this.declared.isInForce(tx)))
        throw new ConcurrentUpdate();
      result = await work?.(write);
      const row = { ...known, ...outcome, listed, version: version + 1 };
      await tx.configMapSync.upsert({ where: { orgId }, create: row, update: row });
    });
    return result;
  }
}

async function syncOf(tx: Transaction, orgId: string): Promise<ConfigMapSync> {
  const row = await tx.configMapSync.findUnique({ where: { orgId } });
  return row ?? { orgId, version: 0, listed: digestOf([]), published: null, refused: null };
}

function auditContextOf({ org_id }: DeclaredDomain, configMap: string): AuditContext {
  const caller: Caller = { id: `configmap:${configMap}`, scopes: [publishScope(org_id)], groups: [] };
  return systemContext(caller, 'domain.publish', org_id);
}

async function audited(
  { tx }: Write,
  context: AuditContext,
  publication: Publication,
  more = {},
): Promise<Publication> {
  const outcome = publication.created || publication.approval ? 'done' : 'unchanged';
  const detail = { revision: publication.revision, approval: publication.approval?.id, ...more };
  await tx.auditEvent.createMany({ data: auditRow(context, { outcome, detail }) });
  return publication;
}

function digestOf(value: unknown): string {
  return hash('sha256', JSON.stringify(value));
}
