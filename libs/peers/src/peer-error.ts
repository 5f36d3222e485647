export type PeerErrorCode =
  | 'peer_misconfigured'
  | 'peer_unreachable'
  | 'peer_refused'
  | 'peer_not_found'
  | 'peer_invalid'
  | 'peer_too_large'
  | 'signature_missing'
  | 'signature_invalid'
  | 'unknown_key'
  | 'too_old'
  | 'wrong_host';

/** A run that gave no copy. Whoever holds an earlier one keeps it. */
export class PeerError extends Error {
  override readonly name = 'PeerError';
  readonly code: PeerErrorCode;

  constructor(code: PeerErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
