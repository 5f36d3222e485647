import type { Domain as DomainRow, Prisma } from '../../../platform/database/generated/client.js';
import type { Commit } from '../../../state/records/commit-order.js';
import type { Publish } from './publish.js';

/** Notes which ConfigMap published, if any. It runs for unchanged content too, so that a team can move to CI. */
export async function recordConfigMap({ write, domain, options, needsApproval }: Publish): Promise<void> {
  const { configMap = null } = options;
  if (needsApproval || configMap === domain.configMap) return;
  await write.tx.domain.update({ where: { orgId: domain.orgId }, data: { configMap } });
}

/** The last commit that was published. */
export function commitOf(domain: DomainRow): Commit {
  return { id: domain.commit ?? undefined, time: domain.committedAt ?? undefined, ancestors: domain.commitAncestors };
}

export function commitColumns(commit: Commit | undefined): Prisma.DomainUpdateInput {
  if (!commit) return {};
  // A clock that runs ahead must not lock out the commits that follow.
  const committedAt = commit.time && new Date(Math.min(commit.time.getTime(), Date.now()));
  return { commit: commit.id ?? null, committedAt, commitAncestors: commit.ancestors };
}
