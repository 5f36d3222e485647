import { keepFiles } from '../../../state/files/file-store.js';
import { closePending } from '../../../state/records/approval-records.js';
import { markPublished } from '../../../state/records/draft-records.js';
import { recordRequirements } from '../../../state/records/requirement-records.js';
import { recordServers } from '../../../state/records/server-history-records.js';
import { newDeprecations } from '../../dependents/deprecations.js';
import { nextRevision, type Publish } from './publish.js';
import { commitColumns } from './source.js';

/** Stores the revision with its files, its servers' history and its requirements, and makes it the live one. */
export async function storeRevision(publish: Publish): Promise<void> {
  const { write, caller, manifest, content, options, domain, live } = publish;
  const { tx } = write;
  const { orgId } = domain;
  const number = nextRevision(publish);
  const people = options.approved ? { author: options.approved.requester, approver: caller.id } : { author: caller.id };
  const origin = { ...people, commit: options.commit?.id, rollbackOf: options.rollbackOf };
  // Prisma caches the query plan of `create`, and compiles that of `createMany` again on every call.
  await tx.revision.create({ data: { orgId, number, ...content, ...origin }, select: { number: true } });
  const head = { head: number, live: true, serversRevision: number };
  await tx.domain.update({ where: { orgId }, data: { ...head, ...commitColumns(options.commit) } });
  await recordServers(tx, domain, live, manifest);
  await keepFiles(tx, manifest, number, options.blobs);
  await recordRequirements(tx, manifest);
}

/** The draft that the revision came from is done, and a request that still waits for approval is out of date. */
export async function closeDraftAndRequest(publish: Publish): Promise<void> {
  const { write, domain, options, pending } = publish;
  if (options.draft) await markPublished(write, domain.orgId, options.draft, nextRevision(publish));
  if (pending) await closePending(write, pending, 'superseded');
}

export function announceRevision(publish: Publish): void {
  const { write, domain, live, manifest, options } = publish;
  const data = { revision: nextRevision(publish), commit: options.commit?.id, rollback_of: options.rollbackOf };
  write.announce({ type: 'domain.published', subject: domain.orgId, data });
  for (const deprecation of newDeprecations(live?.manifest, manifest)) write.announce(deprecation);
}
