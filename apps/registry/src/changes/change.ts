/** The notification that tells other replicas to read the log now. */
export const CHANGES_CHANNEL = 'frontdesk_changes';

export type ChangeType =
  | 'domain.created'
  | 'domain.published'
  | 'domain.hosts_changed'
  | 'domain.configured'
  | 'domain.retired'
  | 'server.status'
  | 'server.drift'
  /** Anything else that a probe found. Only replicas hear of it. */
  | 'server.observed'
  | 'token.created'
  | 'token.revoked'
  | 'trust.added'
  | 'trust.removed';

export interface NewChange {
  type: ChangeType;
  /** An org id, a `serverSubject`, or a token's id. */
  subject: string;
  data?: Record<string, string | number | boolean | string[] | object[] | undefined>;
}

export function serverSubject(orgId: string, server: string): string {
  return `${orgId}/${server}`;
}

export function parseServerSubject(subject: string): { orgId: string; server: string } {
  const slash = subject.indexOf('/');
  return { orgId: subject.slice(0, slash), server: subject.slice(slash + 1) };
}

/** Something kept in memory that follows the change log. */
export interface Projection {
  /** The part of a change's type before the dot. */
  readonly topic: string;
  /** Replaces everything with the database's current state. */
  loadAll(): Promise<void>;
  /** Reads the current state of these subjects, so applying a change twice is harmless. */
  refresh(subjects: string[]): Promise<void>;
}
