/** A verified client certificate. The same certificate gives the same object for as long as it is cached. */
export interface ClientCertificate {
  /** Its URI, DNS and e-mail names, a SPIFFE ID first. */
  names: readonly string[];
  /** The base64url SHA-256 of its DER bytes, as in RFC 8705. */
  thumbprint: string;
  /** In milliseconds since the epoch. */
  expiresAt: number;
}
