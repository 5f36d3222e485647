import type { SecureContext } from 'node:tls';
import { type Deadline, deadlineIn } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { HttpClient } from '../http/http-client.js';
import { tlsContextFrom } from '../http/pem-files.js';
import { Proxies } from '../http/proxies.js';
import type { Reply } from '../http/reply.js';
import { type Policy, policyOf } from './address-policy.js';
import { AdminClient } from './admin-client.js';
import { type Download, download, type DownloadOptions } from './download.js';
import { bind, type Binding, type Identity } from './identity.js';
import type { DiallerOptions } from './options.js';
import { type Resolve, systemResolver } from './resolver.js';
import { locate, originOf, type Target } from './target.js';

/** Every outward call starts here. It holds the address policy, the proxies, the trust roots and the credentials. */
export class Dialler {
  /** With no client certificate. */
  readonly tls: () => SecureContext;
  readonly admin: AdminClient;
  private readonly policy: Policy;
  private readonly proxies: Proxies;
  private readonly bindings = new Map<string, Binding>();

  constructor(
    readonly options: DiallerOptions,
    private readonly resolve: Resolve = systemResolver(),
  ) {
    this.policy = policyOf(options);
    this.tls = tlsContextFrom(options.caFile);
    this.proxies = new Proxies(options.proxy);
    const trust = { caFile: options.caFile, tls: this.tls };
    this.admin = new AdminClient(trust, resolve, options.proxy);
    for (const credential of options.credentials ?? []) {
      const binding = bind(credential, trust, (url, deadline) => this.admin.locate(url, deadline));
      this.bindings.set(keyOf(credential.org_id, credential.origin), binding);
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
    return locate(url, this.policy, this.resolve, deadline, this.proxies);
  }

  identityFor(orgId: string, url: string): Identity | undefined {
    return this.bindingFor(orgId, url)?.own;
  }

  bindingFor(orgId: string, url: string): Binding | undefined {
    return this.bindings.get(keyOf(orgId, url));
  }

  /** Follows redirects, each under the address policy, and reads at most 8 MiB. Rejects with a `DialError`. */
  get(url: string, options: DownloadOptions): Promise<Download> {
    return download(this, url, options);
  }

  /** Sends no credential, follows no redirect and reads no body. Rejects with a `DialError`. */
  async post(
    url: string,
    { headers, body, deadlineMs }: { headers: Record<string, string>; body: string; deadlineMs: number },
  ): Promise<Pick<Reply, 'status' | 'headers'>> {
    const deadline = deadlineIn(deadlineMs);
    let http: HttpClient | undefined;
    try {
      http = new HttpClient(await this.locate(url, deadline), { tls: this.tls });
      const { status, headers: received } = await http.send({ method: 'POST', headers, body, deadline });
      return { status, headers: received };
    } catch (error) {
      throw toDialError(error);
    } finally {
      http?.close();
    }
  }
}

function keyOf(orgId: string, url: string): string {
  return `${orgId} ${originOf(url)}`;
}
