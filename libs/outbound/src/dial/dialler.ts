import type { SecureContext } from 'node:tls';
import { type Policy, policyOf } from './address-policy.js';
import { type Deadline, deadlineIn } from './deadline.js';
import { DialError, toDialError } from './dial-error.js';
import { Identity } from './identity.js';
import { Line } from './line.js';
import type { DiallerOptions } from './options.js';
import { tlsContextFrom } from './pem-files.js';
import { type Resolve, systemResolver } from './resolver.js';
import { locate, locateForAdmin, originOf, type Target } from './target.js';

const BODILESS = new Set([204, 205, 304]);

/** The one door outward: it holds the address policy, the trust roots and the credentials. */
export class Dialler {
  /** With no client certificate. */
  readonly tls: () => SecureContext;
  private readonly policy: Policy;
  private readonly identities = new Map<string, Identity>();

  constructor(
    readonly options: DiallerOptions,
    private readonly resolve: Resolve = systemResolver(),
  ) {
    this.policy = policyOf(options);
    this.tls = tlsContextFrom(options.caFile);
    const trust = { caFile: options.caFile, tls: this.tls };
    for (const credential of options.credentials ?? []) {
      const identity = new Identity(credential, trust, (url, deadline) => locateForAdmin(url, deadline, resolve));
      this.identities.set(bindingOf(credential.org_id, credential.origin), identity);
    }
  }

  /** Resolves the name afresh, and applies the address policy. */
  async locate(url: string, deadline: Deadline): Promise<Target> {
    if (this.options.onlyOrigins?.includes(originOf(url) ?? '') === false) {
      throw new DialError(
        'not_allowed',
        'The demo dials only its own example servers. "frontdesk serve" dials others.',
      );
    }
    return locate(url, this.policy, this.resolve, deadline);
  }

  identityFor(orgId: string, url: string): Identity | undefined {
    return this.identities.get(bindingOf(orgId, url));
  }

  /** Sends no credential and follows no redirect. Rejects with a `DialError`. */
  async post(
    url: string,
    { headers, body, deadlineMs }: { headers: Record<string, string>; body: string; deadlineMs: number },
  ): Promise<Response> {
    const deadline = deadlineIn(deadlineMs);
    let line: Line | undefined;
    try {
      line = new Line(await this.locate(url, deadline), this.tls);
      const reply = await line.send({ method: 'POST', headers, body, deadline });
      const bytes = await reply.bytes();
      return new Response(BODILESS.has(reply.status) ? null : bytes, {
        status: reply.status,
        headers: Object.entries(reply.headers).map(([name, value]) => [name, String(value)]),
      });
    } catch (error) {
      throw toDialError(error);
    } finally {
      line?.close();
    }
  }
}

function bindingOf(orgId: string, url: string): string {
  return `${orgId} ${originOf(url)}`;
}
