import type { SecureContext } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { type Deadline, within } from './deadline.js';
import { DialError, toDialError } from './dial-error.js';
import { fromFiles } from './from-files.js';
import { Line } from './line.js';
import type { Credential, OAuthClient } from './options.js';
import { readSecret, tlsContextFrom } from './pem-files.js';
import type { Target } from './target.js';
import { requestToken, type Token } from './token-request.js';

const MAX_TOKENS = 1000;

/** The server was not asked, so this says nothing about it. */
export class NoTokenError extends DialError {}

/** What the registry shows to a server that a credential is bound to. */
export class Identity {
  readonly tls: () => SecureContext;
  private readonly oauth?: OAuthClient;
  private readonly bearer?: string;
  private readonly secret: () => string;
  /** With the TLS context that got each, because a token may be bound to its certificate. */
  private readonly tokens = new LRUCache<string, Token & { tls: SecureContext }>({ max: MAX_TOKENS });
  private readonly requests = new Map<string, Promise<string>>();

  constructor(
    { certificate, oauth, bearer }: Credential,
    trust: { caFile?: string; tls: () => SecureContext },
    private readonly locate: (url: string, deadline: Deadline) => Promise<Target>,
  ) {
    this.tls = certificate ? tlsContextFrom(trust.caFile, certificate) : trust.tls;
    this.oauth = oauth;
    this.bearer = bearer;
    const file = oauth?.client_secret_file;
    this.secret = fromFiles([file], () => (file ? readSecret(file) : (oauth?.client_secret ?? '')));
  }

  /** The `Authorization` header, if there is one. `refused` is one that the server has just turned down. */
  async authorization(server: Target, deadline: Deadline, refused?: string): Promise<string | undefined> {
    const { oauth } = this;
    if (!oauth) return this.bearer && `Bearer ${this.bearer}`;
    const resource = oauth.resource ?? server.url.origin + server.url.pathname.replace(/^\/$/, '');
    const key = String(resource);
    try {
      const kept = this.tokens.get(key);
      if (kept && kept.header !== refused && kept.renewAt > Date.now() && kept.tls === this.tls()) return kept.header;
      const request =
        this.requests.get(key) ?? this.renew({ ...oauth, resource }, deadline).finally(() => this.requests.delete(key));
      this.requests.set(key, request);
      return await within(deadline, request, 'timeout');
    } catch (error) {
      const { reason, status } = toDialError(error);
      const why = status ? `HTTP ${status}` : reason;
      throw new NoTokenError('credentials_needed', `The registry got no token from its token endpoint (${why}).`);
    }
  }

  private async renew(oauth: OAuthClient, deadline: Deadline): Promise<string> {
    const tls = this.tls();
    const line = new Line(await this.locate(oauth.token_url, deadline), () => tls);
    try {
      const token = await requestToken(line, { ...oauth, client_secret: this.secret() }, deadline);
      this.tokens.set(String(oauth.resource), { ...token, tls });
      return token.header;
    } finally {
      line.close();
    }
  }
}
