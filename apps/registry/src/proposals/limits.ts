export const MAX_MESSAGE_KIB = 64;
export const MAX_DEPTH = 32;
/** A proposal's moves are recorded even past it. */
export const MAX_MESSAGES = 500;

/** These count from one team to one other, so that no team can use up another's room. */
export const MAX_OPEN_PROPOSALS = 50;
export const KEPT_CLOSED_PROPOSALS = 100;
export const MAX_SESSIONS = 100;

/** How long a conversation must have been silent before a new one may take its place. */
export const IDLE_DAYS = 90;

/** How long the same content with no key is taken for a retry. */
export const RETRY_MS = 3_600_000;
