import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { ANONYMOUS, type Caller } from '#manifest';
import { type Credential, type Identity, identityOf, printableId } from '../../platform/callers/credential.js';
import type { ClientCertificate } from '../../platform/connections/certificates/client-certificate.js';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { BearerTokens } from './bearer-tokens.js';
import { rightsOfCertificate } from './grants.js';

/** Turns a request's token and certificate into one caller. A bad credential is refused, never taken for none. */
@Injectable()
export class Authenticator {
  private readonly certificates = new WeakMap<ClientCertificate, Identity>();

  constructor(
    private readonly tokens: BearerTokens,
    private readonly connections: Connections,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async authenticate(request: IncomingMessage): Promise<Caller> {
    const certificate = this.connections.certificateOf(request);
    if (certificate && 'fault' in certificate) throw new FrontdeskError('invalid_certificate', certificate.fault);

    const { authorization } = request.headers;
    const caller = this.combine(
      authorization === undefined ? undefined : await this.tokens.check(authorization),
      certificate,
    );
    if (!caller)
      throw new FrontdeskError('invalid_token', 'The token is bound to a certificate that was not presented.');
    return caller;
  }

  /** Like `authenticate`, but synchronous. Returns undefined if a credential must be checked or refused. */
  authenticateFromCache(request: IncomingMessage): Caller | undefined {
    const certificate = this.connections.certificateOf(request);
    if (certificate && 'fault' in certificate) return undefined;

    const { authorization } = request.headers;
    if (authorization === undefined) return this.combine(undefined, certificate);
    const bearer = this.tokens.cached(authorization);
    return bearer && this.combine(bearer, certificate);
  }

  private combine(bearer: Identity | undefined, certificate: ClientCertificate | undefined): Caller | undefined {
    const token = bearer?.credentials[0];
    if (token?.boundTo !== undefined && token.boundTo !== certificate?.thumbprint) return undefined;
    if (!certificate) return bearer ?? ANONYMOUS;
    const holder = this.holderOf(certificate);
    return token ? identityOf(token, ...holder.credentials) : holder;
  }

  private holderOf(certificate: ClientCertificate): Identity {
    let holder = this.certificates.get(certificate);
    if (!holder) {
      const credential: Credential = {
        type: 'certificate',
        id: printableId(`cert:${certificate.names[0] ?? certificate.thumbprint}`),
        expiresAt: certificate.expiresAt,
        rights: rightsOfCertificate(this.settings.config.grants, certificate.names),
      };
      holder = identityOf(credential);
      this.certificates.set(certificate, holder);
    }
    return holder;
  }
}
