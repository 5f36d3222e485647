/** The notification that tells other replicas to read the log now. */
export const CHANGES_CHANNEL = 'frontdesk_changes';

export type ChangeType =
  | 'domain.created'
  | 'domain.published'
  | 'domain.hosts_changed'
  | 'domain.configured'
  | 'domain.retired'
  | 'token.created'
  | 'token.revoked'
  | 'trust.added'
  | 'trust.removed';

export interface NewChange {
  type: ChangeType;
  /** An org id, or a token's id. */
  subject: string;
  data?: Record<string, string | string[] | number | boolean | undefined>;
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
