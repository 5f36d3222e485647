import { randomBytes } from 'node:crypto';
import type { ApprovalSummary } from '#client/schemas';
import type { Blobs, Caller, Manifest } from '#manifest';
import { credentialsOf } from '../../platform/callers/credential.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Approval, Revision } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { Write } from '../change-log/change-log.js';
import { holdFiles, releaseFiles } from '../files/held-files.js';
import { type Commit, isOlder } from './commit-order.js';

const KEPT_APPROVALS = 100;

/** The options of a publish. They are stored with an approval request, so that approving it publishes the same way. */
export interface Terms {
  commit?: Commit;
  /** Publish even if the commit is older than the live one. */
  force?: boolean;
  allowBreaking?: boolean;
  failOnBreaking?: boolean;
  rollbackOf?: number;
  /** The namespace and name of the ConfigMap that is publishing. */
  configMap?: string;
  /** The draft that the manifest was made from. */
  draft?: { id: string; name: string; editors: string[] };
}

export type ApprovalRow = Omit<Approval, 'manifest'>;

interface Request {
  manifest: Manifest;
  content: Pick<Revision, 'manifest' | 'digest'>;
  mayGrant: boolean;
  options: Terms & { blobs?: Blobs };
}

export async function pendingOf(tx: Transaction, orgId: string): Promise<ApprovalRow | undefined> {
  return (await tx.approval.findFirst({ where: { orgId, status: 'pending' }, omit: { manifest: true } })) ?? undefined;
}

export function termsOf({ terms }: ApprovalRow): Terms & { mayGrant: boolean } {
  return JSON.parse(terms, (key, value: string) => (key === 'time' ? new Date(value) : value)) as ReturnType<
    typeof termsOf
  >;
}

/** Every name under which a caller is known. */
export function namesOf(caller: Caller): string[] {
  return [
    ...new Set([
      caller.id,
      ...credentialsOf(caller).flatMap(({ id, isUnknownWorkload }) => (isUnknownWorkload ? [] : [id])),
    ]),
  ];
}

/** Whether an upload of the live content takes back the request that waits. */
export function isUndoneBy(waiting: Terms, upload: Terms): boolean {
  return !waiting.draft && waiting.rollbackOf === undefined && !isBehind(upload, waiting);
}

export async function requestApproval(
  write: Write,
  caller: Caller,
  { manifest, content, mayGrant, options }: Request,
  pending: ApprovalRow | undefined,
): Promise<ApprovalSummary> {
  const { tx } = write;
  const orgId = manifest.org_id;
  const { commit, force, allowBreaking, failOnBreaking, rollbackOf, configMap, draft } = options;
  const contributors = [...namesOf(caller), ...(draft?.editors ?? [])];
  if (pending?.digest === content.digest) return toApprovalSummary(await repeat(tx, pending, options));
  if (pending && isBehind(options, termsOf(pending))) {
    const message = 'A newer commit already waits for approval. To replace it on purpose, use --force (force=true).';
    throw new FrontdeskError('stale_commit', message);
  }
  if (pending) await closePending(write, pending, 'superseded');
  await holdFiles(tx, manifest, options.blobs);

  const terms = JSON.stringify({
    commit,
    force,
    allowBreaking,
    failOnBreaking,
    rollbackOf,
    configMap,
    draft,
    mayGrant,
  });
  const origin = { requester: caller.id, contributors: [...new Set(contributors)], createdAt: new Date() };
  const row = await tx.approval.create({
    data: { id: randomBytes(8).toString('hex'), orgId, status: 'pending', ...content, terms, ...origin },
    omit: { manifest: true },
  });
  await tx.$executeRaw`
    DELETE FROM approvals WHERE id IN (
      SELECT id FROM approvals WHERE org_id = ${orgId} AND status <> 'pending'
      ORDER BY created_at DESC OFFSET ${KEPT_APPROVALS - 1})`;
  write.announce({ type: 'approval.changed', subject: orgId, data: { approval: row.id, status: 'pending' } });
  return toApprovalSummary(row);
}

export async function closePending(
  { tx, announce }: Write,
  { id, orgId }: ApprovalRow,
  status: Exclude<ApprovalSummary['status'], 'pending'>,
  decision: Partial<Pick<Approval, 'decidedBy' | 'reason' | 'revision'>> = {},
): Promise<ApprovalRow> {
  await releaseFiles(tx, orgId);
  announce({ type: 'approval.changed', subject: orgId, data: { approval: id, status } });
  return tx.approval.update({ where: { id }, data: { status, manifest: null, decidedAt: new Date(), ...decision } });
}

export function toApprovalSummary(row: ApprovalRow): ApprovalSummary {
  const { commit, rollbackOf, draft, allowBreaking } = termsOf(row);
  return {
    id: row.id,
    org_id: row.orgId,
    status: row.status as ApprovalSummary['status'],
    digest: row.digest,
    requester: row.requester,
    commit: commit?.id,
    rollback_of: rollbackOf,
    draft: draft?.name,
    allow_breaking: allowBreaking,
    created_at: row.createdAt.toISOString(),
    decided_at: row.decidedAt?.toISOString(),
    decided_by: row.decidedBy ?? undefined,
    reason: row.reason ?? undefined,
    revision: row.revision ?? undefined,
  };
}

/** Merges a repeated request for the same content, which may come from a later commit or from a draft with editors. */
async function repeat(tx: Transaction, pending: ApprovalRow, again: Terms): Promise<ApprovalRow> {
  const first = termsOf(pending);
  const commit = isBehind(again, first) ? first.commit : (again.commit ?? first.commit);
  const terms = { ...first, commit, draft: again.draft ?? first.draft, configMap: again.configMap ?? first.configMap };
  const contributors = [...new Set([...pending.contributors, ...(again.draft?.editors ?? [])])];
  const data = { terms: JSON.stringify(terms), contributors };
  return tx.approval.update({ where: { id: pending.id }, data, omit: { manifest: true } });
}

function isBehind({ commit, force }: Terms, waiting: Terms): boolean {
  return !force && commit !== undefined && waiting.commit !== undefined && isOlder(commit, waiting.commit);
}
