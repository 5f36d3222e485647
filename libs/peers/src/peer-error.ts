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

/** A sync failed. The caller should keep any earlier copy. */
export class PeerError extends Error {
  override readonly name = 'PeerError';
  readonly code: PeerErrorCode;

  constructor(code: PeerErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** An address fit for a message: without the parts that may hold a secret. */
export function redactUrl(address: string): string {
  const url = URL.parse(address);
  return url ? `${url.protocol}//${url.host}${url.pathname}`.slice(0, 300) : 'an address that is not a URL';
}

export function invalid(url: string, reason: string): PeerError {
  return new PeerError('peer_invalid', `${redactUrl(url)} ${reason}.`);
}

export function tooMany(what: string, limit: number): PeerError {
  return new PeerError('peer_too_large', `The peer exceeds the limit of ${limit.toLocaleString('en')} ${what}.`);
}
