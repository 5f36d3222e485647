export const MAX_MESSAGE_KIB = 64;
export const MAX_DEPTH = 32;
/** A proposal's changes of status are recorded even past this limit. */
export const MAX_MESSAGES = 500;

/** These limits count for each pair of sender and recipient, so that no team can use up another's quota. */
export const MAX_OPEN_PROPOSALS = 50;
export const KEPT_CLOSED_PROPOSALS = 100;
export const MAX_SESSIONS = 100;

/** How long a conversation must have been silent before a new one may take its place. */
export const IDLE_DAYS = 90;

/** For how long the same content without an idempotency key counts as a retry. */
export const RETRY_MS = 3_600_000;
