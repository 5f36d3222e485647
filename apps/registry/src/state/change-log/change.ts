/** The notification that tells other replicas to read the log now. */
export const CHANGES_CHANNEL = 'frontdesk_changes';

export type ChangeType =
  | 'domain.created'
  | 'domain.published'
  | 'domain.hosts_changed'
  | 'domain.configured'
  | 'domain.retired'
  | 'entry.deprecated'
  | 'server.status'
  | 'server.drift'
  /** Anything else that a probe found. It is for replicas only, and never becomes an event. */
  | 'server.observed'
  | 'dependency.deprecated'
  | 'dependency.removed'
  | 'dependency.down'
  | 'dependency.up'
  | 'peer.configured'
  | 'peer.status'
  /** What a peer lists has changed. */
  | 'peer.synced'
  | 'peer.removed'
  | 'key.changed'
  | 'proposal.changed'
  | 'conversation.changed'
  | 'draft.changed'
  | 'approval.changed'
  | 'token.created'
  | 'token.revoked'
  | 'trust.added'
  | 'trust.removed'
  | 'webhook.created'
  | 'webhook.changed'
  | 'webhook.resent'
  | 'webhook.deleted';

export interface NewChange {
  type: ChangeType;
  /** An org id, a `serverSubject`, or the id of a token, a webhook or the like. */
  subject: string;
  data?: Record<string, string | number | boolean | string[] | object[] | undefined>;
  /** False keeps `data` out of the audit event. */
  audited?: false;
}

export interface AnnouncedChange extends NewChange {
  id: string;
}

export interface LoggedChange {
  seq: bigint;
  id: string;
  type: string;
  subject: string;
  data: unknown;
  createdAt: Date;
}

/** The org id of a change to a domain, an entry or a server. */
export function orgIdOf({ subject }: { subject: string }): string {
  return subject.includes('/') ? parseServerSubject(subject).orgId : subject;
}

export function serverSubject(orgId: string, server: string): string {
  return `${orgId}/${server}`;
}

export function parseServerSubject(subject: string): { orgId: string; server: string } {
  const slash = subject.indexOf('/');
  return { orgId: subject.slice(0, slash), server: subject.slice(slash + 1) };
}

/** Something kept in memory that follows the change log. */
export interface Projection<Saved = unknown> {
  /** The part of a change's type before the dot. */
  readonly topic: string;
  /** Replaces everything with the database's current state. */
  loadAll(): Promise<void>;
  /** Reads the current state of these subjects, so applying a change twice is harmless. */
  refresh(subjects: string[]): Promise<void>;
  /** The records for the snapshot. They must survive JSON, and later changes must not mutate them. */
  save(): Saved[];
  restore(records: Saved[]): void;
}

export interface Snapshot {
  /** Each projection's records, by its topic. */
  records: Record<string, unknown[]>;
  /** When they were last known to be current. */
  syncedAt: number;
}

/** Is told of the changes themselves, in order, once every projection has applied them. */
export interface Watcher {
  applied(changes: LoggedChange[]): void;
  /** Everything was loaded afresh, up to `seq`. Earlier positions may belong to another log. */
  reloaded?(seq: bigint): void;
}
