import { type Manifest, referenceOf } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import type { CatalogStore } from '../../state/catalog/catalog-store.js';
import { type AnnouncedChange, type ChangeType, parseServerSubject } from '../../state/change-log/change.js';
import { getRevision, manifestOf } from '../../state/records/revision-records.js';
import type { Deprecated } from './deprecations.js';
import { type VisibilityRule, mayNarrow, type Notice } from './notice.js';

/** Something that happened to an entry, before it is known who requires it. */
export interface Cause extends Omit<Notice, 'entry'> {
  type: Extract<ChangeType, `dependency.${string}`>;
}

/** The cause that follows from a change alone. The catalog still holds the state from before the write. */
export function plainCause({ type, subject, data = {} }: AnnouncedChange, catalog: CatalogStore): Cause | undefined {
  if (type === 'entry.deprecated') {
    const { reference, tool } = data as Deprecated;
    return { type: 'dependency.deprecated', targetOrgId: subject, targetReference: reference, tool };
  }
  if (type !== 'server.status') return undefined;
  const { orgId, server } = parseServerSubject(subject);
  const target = { targetOrgId: orgId, targetReference: `mcp:${server}` };
  const { status, previous, reason } = data as { status: string; previous: string; reason?: string };
  if (status === 'down') return previous === 'down' ? undefined : { type: 'dependency.down', ...target, reason };
  // A server that was fixed by a new endpoint restarts from `unknown`, so its last observation decides.
  const last = previous === 'unknown' ? catalog.observationOf(orgId, server)?.status : previous;
  return status === 'up' && last === 'down' ? { type: 'dependency.up', ...target } : undefined;
}

/** Whether the change can take an entry out of anyone's view. */
export function mayRemove({ type, subject, data = {} }: AnnouncedChange, catalog: CatalogStore): boolean {
  if (type === 'domain.retired') return data.visibility !== undefined;
  if (!catalog.local(subject)?.published) return false;
  if (type === 'domain.configured') return data.require_certificate === true;
  return type === 'domain.published' && data.revision !== 1;
}

/** The entries that a write deleted or may have hidden. `changes` belong to one domain, and each passed `mayRemove`. */
export async function removalsIn(tx: Transaction, changes: AnnouncedChange[], catalog: CatalogStore): Promise<Cause[]> {
  const orgId = changes[0]!.subject;
  const first = (type: ChangeType): AnnouncedChange | undefined => changes.find((change) => change.type === type);
  const { head, live, requireCertificate } = await tx.domain.findUniqueOrThrow({ where: { orgId } });
  const published = first('domain.published')?.data?.revision as number | undefined;
  const demandedBefore = first('domain.configured')
    ? catalog.local(orgId)?.requiresCertificate !== false
    : requireCertificate;

  const read = async (number: number): Promise<Manifest> => manifestOf(await getRevision(tx, orgId, number));
  const before = visibilityRulesOf(await read(published === undefined ? head : published - 1), demandedBefore);
  const after = live ? visibilityRulesOf(await read(head), requireCertificate) : undefined;
  return [...before].flatMap(([targetReference, was]): Cause[] => {
    const is = after?.get(targetReference);
    if (is && !mayNarrow(was, is)) return [];
    return [{ type: 'dependency.removed', targetOrgId: orgId, targetReference, exposures: is ? [was, is] : [was] }];
  });
}

function visibilityRulesOf({ entries }: Manifest, requiresCertificate: boolean): Map<string, VisibilityRule> {
  return new Map(
    entries.map((entry) => {
      const { visibility, visible_to } = entry;
      return [referenceOf(entry), { visibility, visible_to, requiresCertificate }];
    }),
  );
}
