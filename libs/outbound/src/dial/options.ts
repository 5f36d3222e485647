import type { ClientCertificate } from '../http/pem-files.js';
import type { ProxySettings } from '../http/proxy-settings.js';

/** Plain JSON, so that it can be handed to another thread. */
export interface DiallerOptions {
  allowLoopback: boolean;
  /** CIDRs, addresses and host patterns. Unless it is empty, nothing else is dialled. */
  allow?: string[];
  /** If set, any other origin is refused before its name is looked up. */
  onlyOrigins?: string[];
  /** Authorities to trust beside the default ones. */
  caFile?: string;
  credentials?: Credential[];
  /** Without it, every connection is direct. */
  proxy?: ProxySettings;
}

/** Used only for this domain's servers at this origin. */
export interface Credential {
  org_id: string;
  origin: string;
  certificate?: ClientCertificate;
  oauth?: OAuthClient;
  /** A token that is already at hand, for when there is no `oauth`. */
  bearer?: string;
  /** Trades the access tokens of this issuer for ones that the server takes (RFC 8693). */
  exchange?: OAuthClient & { issuer: string };
  /** What a caller must hold for a live search to use the certificate or `oauth`, whatever the team declares. */
  caller_scopes?: string[];
}

export interface OAuthClient {
  token_url: string;
  client_id: string;
  client_secret?: string;
  client_secret_file?: string;
  /** Where the secret goes: in the header, which is the default, or in the form. */
  client_auth?: 'basic' | 'post';
  scope?: string;
  /** The server's address by default. `false` leaves it out. */
  resource?: string | false;
  audience?: string;
}
