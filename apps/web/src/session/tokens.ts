import type { AuthorizationServer } from 'oauth4webapi';

/** Fixed at sign-in, so that a code or a refresh token goes only to the issuer that it came from. */
export interface IssuerClient {
  server: AuthorizationServer;
  clientId: string;
  /** RFC 8707 wants it repeated in each token request. */
  resource?: string;
}

/** An API token has only `access`. */
export interface Tokens {
  access: string;
  /** What the issuer calls the person. */
  name?: string;
  renewal?: Renewal;
}

/** Times are in milliseconds since the epoch. */
export interface Renewal extends IssuerClient {
  refreshToken: string;
  dueAt: number;
  expiresAt: number;
}

/** The issuer said no, so asking again will not help. */
export class IssuerRefusal extends Error {}
