import type { GrantedRights } from '#client/schemas';

/** A JWT whose signature, lifetime and audience were checked. */
export interface VerifiedToken {
  issuer: string;
  subject: string;
  clientId?: string;
  /** What its own claims give, by the issuer's claim mapping. */
  rights: GrantedRights[];
  claims: Record<string, unknown>;
  /** In milliseconds since the epoch: when it must be checked again at the latest. */
  expiresAt: number;
  /** The thumbprint of the certificate that must come with it (RFC 8705). */
  boundTo?: string;
  /** Whether its issuer serves only CI jobs and pods, whose claims give nothing. */
  isWorkload: boolean;
  /** False if the issuer is known only from a trusted publisher's rule. */
  configured: boolean;
}
