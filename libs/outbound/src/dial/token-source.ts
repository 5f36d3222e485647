import { createHash } from 'node:crypto';
import type { SecureContext } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { type Deadline, deadlineIn, within } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { fromFiles } from '../http/from-files.js';
import { HttpClient } from '../http/http-client.js';
import { readSecret } from '../http/pem-files.js';
import type { OAuthClient } from './options.js';
import type { Target } from './target.js';
import { requestToken, type Token } from './token-request.js';

const MAX_TOKENS = 1000;
/** Callers share a token request, so it must outlast the first caller's deadline. */
const MIN_REQUEST_MS = 5000;

/** The token endpoint failed. The server itself was not asked, and may be well. */
export class NoTokenError extends DialError {}

export type Locate = (url: string, deadline: Deadline) => Promise<Target>;

/** The tokens of one OAuth client, each kept until shortly before it expires. */
export class TokenSource {
  private readonly secret: () => string;
  /** With the TLS context that got each, because a token may be bound to its certificate. */
  private readonly tokens = new LRUCache<string, Token & { tls: SecureContext }>({ max: MAX_TOKENS });
  private readonly requests = new Map<string, Promise<string>>();

  constructor(
    private readonly client: OAuthClient,
    private readonly tls: () => SecureContext,
    private readonly locate: Locate,
  ) {
    const file = client.client_secret_file;
    this.secret = fromFiles([file], () => (file ? readSecret(file) : (client.client_secret ?? '')));
  }

  /** An `Authorization` header other than `refused`: the client's own, or one in exchange for `subjectToken`. */
  async authorization(server: Target, deadline: Deadline, refused?: string, subjectToken?: string): Promise<string> {
    const resource = this.client.resource ?? server.url.origin + server.url.pathname.replace(/^\/$/, '');
    const key = createHash('sha256').update(`${resource} ${subjectToken}`).digest('base64');
    try {
      const kept = this.tokens.get(key);
      if (kept && kept.header !== refused && kept.renewAt > Date.now() && kept.tls === this.tls()) return kept.header;
      const request =
        this.requests.get(key) ??
        this.renew(key, { resource, subjectToken }, Math.max(deadline, deadlineIn(MIN_REQUEST_MS))).finally(() =>
          this.requests.delete(key),
        );
      this.requests.set(key, request);
      return await within(deadline, request, 'timeout');
    } catch (error) {
      const { reason, status } = toDialError(error);
      const why = status ? `HTTP ${status}` : reason;
      throw new NoTokenError('credentials_needed', `The registry got no token from its token endpoint (${why}).`);
    }
  }

  private async renew(
    key: string,
    { resource, subjectToken }: { resource: string | false; subjectToken?: string },
    deadline: Deadline,
  ): Promise<string> {
    const tls = this.tls();
    const http = new HttpClient(await this.locate(this.client.token_url, deadline), { tls: () => tls });
    try {
      const client = { ...this.client, resource, client_secret: this.secret() };
      const token = await requestToken(http, client, deadline, subjectToken);
      this.tokens.set(key, { ...token, tls });
      return token.header;
    } finally {
      http.close();
    }
  }
}
