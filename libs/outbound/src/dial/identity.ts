import type { SecureContext } from 'node:tls';
import type { Deadline } from '../http/deadline.js';
import { tlsContextFrom, type Trust } from '../http/pem-files.js';
import type { Credential } from './options.js';
import type { Target } from './target.js';
import { type Locate, TokenSource } from './token-source.js';

/** The client certificate and the token that a server is shown. */
export interface Identity {
  tls: () => SecureContext;
  /** The `Authorization` header, if there is one. `refused` is one that the server has just turned down. */
  authorization(server: Target, deadline: Deadline, refused?: string): Promise<string | undefined>;
}

/** The identities that one credential gives. */
export interface Binding {
  credential: Credential;
  /** The registry's own. Absent if the credential only exchanges tokens. */
  own?: Identity;
  /** A caller's, by token exchange. The certificate is the registry's own, so the server sees it only on request. */
  onBehalfOf?(subjectToken: string, showsCertificate: boolean): Identity;
}

export function bind(credential: Credential, trust: Trust, locate: Locate): Binding {
  const { certificate, oauth, bearer, exchange } = credential;
  const tls = certificate ? tlsContextFrom(trust.caFile, certificate) : trust.tls;
  const ownTokens = oauth && new TokenSource(oauth, tls, locate);
  const exchanged = exchange && new TokenSource(exchange, tls, locate);
  const own: Identity = {
    tls,
    authorization: async (...request) => ownTokens?.authorization(...request) ?? (bearer && `Bearer ${bearer}`),
  };
  return {
    credential,
    own: certificate || oauth || bearer ? own : undefined,
    onBehalfOf:
      exchanged &&
      ((subjectToken, showsCertificate) => ({
        tls: showsCertificate ? tls : trust.tls,
        authorization: (server, deadline, refused) => exchanged.authorization(server, deadline, refused, subjectToken),
      })),
  };
}
