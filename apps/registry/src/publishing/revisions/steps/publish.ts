import type { Publication, Stranded } from '#client/schemas';
import type { Blobs, Caller, Change, Manifest } from '#manifest';
import type { Domain as DomainRow, Revision } from '../../../platform/database/generated/client.js';
import type { Write } from '../../../state/change-log/change-log.js';
import type { ApprovalRow, Terms } from '../../../state/records/approval-records.js';

export interface PublishOptions extends Terms {
  ifMatch?: string;
  /** The manifest's files, or at least those that are not stored yet. */
  blobs?: Blobs;
  /** The request that the caller is approving. */
  approved?: { requester: string; mayGrant: boolean };
}

/** One publish, with the state of its domain before it. Every step gets the same. */
export interface Publish {
  write: Write;
  caller: Caller;
  manifest: Manifest;
  options: PublishOptions;
  /** The manifest as it is stored. */
  content: Pick<Revision, 'manifest' | 'digest'>;
  domain: DomainRow;
  live?: { number: number; manifest: Manifest; createdAt: Date };
  /** The request that waits for approval, unless this publish is that approval. */
  pending?: ApprovalRow;
  /** The manifest's hosts that the domain has not been granted yet. */
  newHosts: string[];
  mayGrant: boolean;
  /** The hosts at which the manifest is served. */
  hosts: string[];
  isUnchanged: boolean;
  /** Whether its commit is older than one that was published. */
  isStale: boolean;
  needsApproval: boolean;
  changes: Change[];
  /** Who requires an entry that it removes. */
  stranded: Stranded[];
}

/** A step refuses by throwing. One that returns a publication ends the publish, and the steps after it do not run. */
export type PublishStep = (publish: Publish) => Promise<Publication | void> | Publication | void;

/** False for a rollback or a draft, whose manifest is made from a revision and not from the team's own file. */
export function isFromFile({ rollbackOf, draft }: PublishOptions): boolean {
  return rollbackOf === undefined && !draft;
}

export function nextRevision({ domain }: Publish): number {
  return domain.head + 1;
}

export function publicationOf(
  { manifest, content, hosts, changes, stranded }: Publish,
  outcome: Pick<Publication, 'revision' | 'created' | 'approval'>,
): Publication {
  return { org_id: manifest.org_id, digest: content.digest, hosts, warnings: [], ...outcome, changes, stranded };
}
