import type { Problem } from '#client/schemas';

/** `meaning` is for the manual, where the title alone would not explain the code. */
export const PROBLEMS = {
  request_invalid: {
    status: 400,
    title: 'Request not understood',
    meaning: 'A parameter or the body is malformed or unknown',
  },
  unauthenticated: { status: 401, title: 'Credentials needed' },
  invalid_token: { status: 401, title: 'Credentials refused' },
  invalid_certificate: { status: 401, title: 'Client certificate refused' },
  certificate_required: { status: 401, title: 'Certificate and token needed' },
  insufficient_scope: {
    status: 403,
    title: 'Scope missing',
    meaning: 'The caller lacks the scope that `WWW-Authenticate` names',
  },
  host_not_granted: { status: 403, title: 'Host not granted to this domain' },
  wrong_side: {
    status: 403,
    title: 'For the other team to do',
    meaning: 'Only the other domain can move the proposal that way',
  },
  second_person_needed: { status: 403, title: 'Another person must approve' },
  origin_refused: {
    status: 403,
    title: 'Origin not allowed',
    meaning: 'A browser sent an MCP request from an origin that is not listed',
  },
  not_found: { status: 404, title: 'Not found' },
  domain_not_found: { status: 404, title: 'Unknown domain' },
  capability_not_found: {
    status: 404,
    title: 'Unknown capability',
    meaning: 'The id names nothing, or something hidden from the caller',
  },
  revision_not_found: {
    status: 404,
    title: 'Unknown revision',
    meaning: 'The revision does not exist, or has been pruned',
  },
  token_not_found: { status: 404, title: 'Unknown token' },
  webhook_not_found: { status: 404, title: 'Unknown webhook' },
  peer_not_found: { status: 404, title: 'Unknown peer' },
  key_not_found: { status: 404, title: 'Unknown signing key' },
  proposal_not_found: { status: 404, title: 'Unknown proposal' },
  conversation_not_found: { status: 404, title: 'Unknown conversation' },
  draft_not_found: { status: 404, title: 'Unknown draft' },
  approval_not_found: { status: 404, title: 'Unknown approval' },
  stream_not_found: {
    status: 404,
    title: 'Unknown stream',
    meaning: "The MCP stream has ended, or is another caller's",
  },
  method_not_allowed: { status: 405, title: 'Method not allowed' },
  host_taken: {
    status: 409,
    title: 'Host already in use',
    meaning: 'The host belongs to another domain or to the registry',
  },
  stale_commit: { status: 409, title: 'A newer commit is live' },
  breaking_change: {
    status: 409,
    title: 'Breaking change',
    meaning: 'The change is breaking, and `fail_on_breaking` is set',
  },
  requires_stranded: {
    status: 409,
    title: 'Another domain depends on this',
    meaning: 'Another domain requires what would be removed',
  },
  offer_changed: {
    status: 409,
    title: 'The server has changed again',
    meaning: 'The tools to accept have changed since that digest',
  },
  probing_off: { status: 409, title: 'Probing is turned off' },
  webhook_disabled: { status: 409, title: 'Webhook disabled' },
  files_missing: { status: 409, title: 'Files missing from the bundle' },
  already_exists: {
    status: 409,
    title: 'Name or key already used',
    meaning: 'The name or idempotency key is in use for something else',
  },
  wrong_state: { status: 409, title: 'Not possible in its present state' },
  out_of_turn: { status: 409, title: 'Out of turn', meaning: "The message's `turn` is not the next one" },
  draft_conflict: {
    status: 409,
    title: 'Changed since the draft began',
    meaning: 'An entry that the draft edits has also changed in the live revision',
  },
  too_many: { status: 409, title: 'Limit reached' },
  registry_not_empty: {
    status: 409,
    title: 'Registry has content',
    meaning: 'The import would replace existing content',
  },
  cursor_unknown: {
    status: 410,
    title: 'Unknown cursor',
    meaning: 'The change log does not have that cursor; start again from `now`',
  },
  revision_mismatch: { status: 412, title: 'Another revision is live' },
  too_large: { status: 413, title: 'Request too large' },
  manifest_invalid: {
    status: 422,
    title: 'Manifest rejected',
    meaning: 'The manifest or its files have errors, listed in `faults`',
  },
  export_invalid: {
    status: 422,
    title: 'Export rejected',
    meaning: 'The export is damaged, foreign or from a newer release',
  },
  rate_limited: { status: 429, title: 'Too many requests' },
  too_many_streams: { status: 429, title: 'Too many streams' },
  internal: { status: 500, title: 'Unexpected failure' },
  database_unavailable: { status: 503, title: 'Database unavailable' },
  issuer_unavailable: { status: 503, title: 'Token issuer unavailable' },
} as const satisfies Record<string, { status: number; title: string; meaning?: string }>;

export type ErrorCode = keyof typeof PROBLEMS;

export interface ErrorDetails extends Pick<Problem, 'faults' | 'changes' | 'stranded'> {
  /** The scope that would have been enough. */
  scope?: string;
  retryAfterSeconds?: number;
  /** The caller was already refused like this a moment ago, so the audit log need not hear of it again. */
  repeated?: boolean;
}

/** A refusal with a stable code and a message that is safe to show to the caller. */
export class FrontdeskError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}
