import type { DraftSummary } from '#client/schemas';
import type { EntryEdit } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import type { Draft, Prisma } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { Write } from '../change-log/change-log.js';

export const PUBLISHED_DRAFT_DAYS = 30;
export const DRAFT_LIMITS = { open: 20, published: 50, entries: 200, editors: 100, bytes: 1024 * 1024 } as const;

const DAY_MS = 86_400_000;

export async function findOpen(tx: Transaction, orgId: string, name: string): Promise<Draft | undefined> {
  return (await tx.draft.findFirst({ where: { orgId, name, revision: null } })) ?? undefined;
}

export function draftNotFound(orgId: string, name: string): FrontdeskError {
  const message = `"${orgId}" has no open draft "${name}". The first edit starts one. A published one gives its patch for ${PUBLISHED_DRAFT_DAYS} days.`;
  return new FrontdeskError('draft_not_found', message);
}

/** A filter for drafts that have not expired. Retention may delete expired ones up to an hour late. */
export function stillKept(): Prisma.DraftWhereInput {
  return { OR: [{ publishedAt: null }, { publishedAt: { gt: new Date(Date.now() - PUBLISHED_DRAFT_DAYS * DAY_MS) } }] };
}

export function editsOf(draft: Draft | undefined): EntryEdit[] {
  return draft ? (JSON.parse(draft.edits) as EntryEdit[]) : [];
}

export async function markPublished(
  { tx, announce }: Write,
  orgId: string,
  { id, name }: Pick<Draft, 'id' | 'name'>,
  revision: number,
): Promise<void> {
  await tx.draft.updateMany({ where: { id, revision: null }, data: { revision, publishedAt: new Date() } });
  await tx.$executeRaw`
    DELETE FROM drafts WHERE id IN (
      SELECT id FROM drafts WHERE org_id = ${orgId} AND revision IS NOT NULL
      ORDER BY published_at DESC OFFSET ${DRAFT_LIMITS.published})`;
  announce({ type: 'draft.changed', subject: orgId, data: { draft: name } });
}

export function toDraftSummary(draft: Draft): DraftSummary {
  const { publishedAt } = draft;
  return {
    org_id: draft.orgId,
    name: draft.name,
    status: publishedAt ? 'published' : 'open',
    version: draft.version,
    base_revision: draft.baseRevision,
    entries: editsOf(draft).map(({ entry }) => entry),
    editors: draft.editors,
    updated_at: draft.updatedAt.toISOString(),
    revision: draft.revision ?? undefined,
    kept_until: publishedAt ? new Date(publishedAt.getTime() + PUBLISHED_DRAFT_DAYS * DAY_MS).toISOString() : undefined,
  };
}
