import { FrontdeskClient } from '#client';
import { REGISTRY_URL } from '../paths.js';
import { IssuerRefusal, type Tokens } from './tokens.js';

export interface CredentialOwner {
  onRenewed(): void;
  /** The registry or the issuer has refused the tokens for good. An outage never counts as that. */
  onEnded(reason: string): void;
}

/** The tokens of one sign-in, kept fresh for the clients that send them. */
export class Credential {
  private renewing?: Promise<void>;

  /** `tokens` are absent for a visitor, and once the sign-in is over. */
  constructor(
    public tokens: Tokens | undefined,
    private readonly owner: CredentialOwner,
  ) {}

  newClient(): FrontdeskClient {
    return new FrontdeskClient({
      url: REGISTRY_URL,
      token: () => this.freshToken(),
      fetch: (url, request) => this.send(url, request),
    });
  }

  /** Stops sending the tokens. With `revokes`, it asks the issuer to withdraw the one that would outlast the rest. */
  discard({ revokes }: { revokes: boolean }): void {
    const renewal = this.tokens?.renewal;
    this.tokens = undefined;
    // A failure is ignored, since the token has been dropped either way.
    if (renewal && revokes) import('./issuer.js').then(({ revoke }) => revoke(renewal)).catch(() => {});
  }

  private async freshToken(): Promise<string | undefined> {
    const renewal = this.tokens?.renewal;
    if (renewal && renewal.dueAt <= Date.now()) {
      await this.renew().catch((error: unknown) => {
        if (renewal.expiresAt <= Date.now()) throw error;
      });
    }
    return this.tokens?.access;
  }

  /** The registry refuses a token before it does anything, so a write too can be sent again. */
  private async send(url: RequestInfo | URL, request?: RequestInit): Promise<Response> {
    const headers = new Headers(request?.headers);
    let response = await fetch(url, request);
    let refusal = await refusalOfToken(response);
    if (refusal && this.tokens?.renewal) {
      if (headers.get('authorization') === `Bearer ${this.tokens.access}`) await this.renew();
      if (!this.tokens) return response;
      headers.set('authorization', `Bearer ${this.tokens.access}`);
      response = await fetch(url, { ...request, headers });
      refusal = await refusalOfToken(response);
    }
    if (refusal && this.tokens) this.owner.onEnded(refusal);
    return response;
  }

  /** Issuers end a sign-in whose refresh token is used twice, so requests that run together share one renewal. */
  private renew(): Promise<void> {
    return (this.renewing ??= this.askIssuer().finally(() => (this.renewing = undefined)));
  }

  private async askIssuer(): Promise<void> {
    const { refresh } = await import('./issuer.js');
    const before = this.tokens;
    if (!before?.renewal) return;
    try {
      const renewed = await refresh(before.renewal);
      if (!this.tokens) return;
      this.tokens = { ...renewed, name: renewed.name ?? before.name };
      this.owner.onRenewed();
    } catch (error) {
      if (!(error instanceof IssuerRefusal)) throw error;
      if (this.tokens) this.owner.onEnded('The issuer did not renew it.');
    }
  }
}

/** Not every 401 is about the token: a domain may also demand a certificate. */
async function refusalOfToken(response: Response): Promise<string | undefined> {
  if (response.status !== 401) return undefined;
  const body = response.clone().json() as Promise<{ code?: string; detail?: string } | null>;
  const problem = await body.catch(() => null);
  return problem?.code === 'invalid_token' ? problem.detail : undefined;
}
