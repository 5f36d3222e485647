import type { Publication } from '#client/schemas';
import { closePending, isUndoneBy, requestApproval, termsOf } from '../../../state/records/approval-records.js';
import { markPublished } from '../../../state/records/draft-records.js';
import { isFromFile, publicationOf, type Publish } from './publish.js';
import { commitColumns } from './source.js';

/** Content that is live already makes no revision. */
export async function endIfUnchanged(publish: Publish): Promise<Publication | undefined> {
  const { write, domain, live, options, pending, isStale } = publish;
  if (!live || !publish.isUnchanged) return undefined;
  const { orgId } = domain;
  // The commit is stored all the same, or a slow job for a commit in between could still overwrite this one.
  if (options.commit && !isStale)
    await write.tx.domain.update({ where: { orgId }, data: commitColumns(options.commit) });
  if (options.draft) await markPublished(write, orgId, options.draft, live.number);
  // A file that has gone back to the live content withdraws the request that it made.
  if (pending && isFromFile(options) && !isStale && isUndoneBy(termsOf(pending), options))
    await closePending(write, pending, 'superseded');
  return publicationOf(publish, { revision: live.number, created: false });
}

/** Where a second person must approve, the manifest is stored as a request. Approving it runs all the steps again. */
export async function endIfApprovalNeeded(publish: Publish): Promise<Publication | undefined> {
  if (!publish.needsApproval) return undefined;
  const { write, caller, live, pending } = publish;
  const approval = await requestApproval(write, caller, publish, pending);
  return publicationOf(publish, { revision: live?.number ?? 0, created: false, approval });
}
