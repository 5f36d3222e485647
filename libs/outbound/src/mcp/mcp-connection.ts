import type { Identity } from '../dial/identity.js';
import type { Target } from '../dial/target.js';
import { type Deadline, msUntil } from '../http/deadline.js';
import { DialError, statusError } from '../http/dial-error.js';
import type { HttpClient, Outgoing } from '../http/http-client.js';
import { HTML, type Reply } from '../http/reply.js';

const SESSION = 'mcp-session-id';
const MAX_SESSIONS = 4;
/** nginx completes the handshake without a certificate, and then answers 400. */
const CERTIFICATE_PAGE = /No required SSL certificate was sent|The SSL certificate error/;

/** The HTTP requests of one MCP client. It adds the token, turns refusals into errors and ends the sessions. */
export class McpConnection {
  private readonly sessions = new Set<string>();
  private authorization?: string;
  private renewed = false;
  private version?: string;

  constructor(
    private readonly http: HttpClient<Target>,
    private readonly deadline: Deadline,
    private readonly identity?: Identity,
  ) {}

  /** Resolves with a success, or with a 4xx that may only mean another revision or transport. */
  async send(url: string | URL, init: RequestInit | undefined): Promise<Reply> {
    const { target } = this.http;
    const { href, origin, pathname, search } = new URL(url);
    if (origin !== target.url.origin) throw new DialError('redirect');
    const headers = Object.fromEntries(init?.headers as Headers);
    this.version = headers['mcp-protocol-version'];
    const outgoing = {
      method: init?.method ?? 'GET',
      path: href === target.url.href ? target.path : pathname + search,
      headers,
      body: init?.body as string | undefined,
      deadline: this.deadline,
    };

    this.authorization ??= await this.identity?.authorization(target, this.deadline);
    let reply = await this.follow(outgoing);
    if (reply.status === 401 && this.authorization && !this.renewed) {
      this.renewed = true;
      await reply.discard();
      this.authorization = await this.identity?.authorization(target, this.deadline, this.authorization);
      reply = await this.follow(outgoing);
    }

    const { status, type } = reply;
    if (status === 401 || status === 403 || status >= 500) {
      await reply.discard();
      throw statusError(status);
    }
    if (status === 400 && type === HTML && CERTIFICATE_PAGE.test(await reply.discard()))
      throw new DialError('credentials_needed', 'It asks for a client certificate that it trusts.');
    return reply;
  }

  async close(deadline: Deadline): Promise<void> {
    for (const session of this.sessions) {
      if (msUntil(deadline) === 0) break;
      const headers = { [SESSION]: session, ...(this.version && { 'mcp-protocol-version': this.version }) };
      const reply = await this.follow({ method: 'DELETE', headers, deadline }).catch(() => undefined);
      await reply?.discard();
    }
    this.http.close();
  }

  private async follow(outgoing: Outgoing & { headers: Record<string, string> }): Promise<Reply> {
    if (this.authorization) outgoing.headers.authorization = this.authorization;
    const reply = await this.http.follow(outgoing);
    // From any reply: some servers open a session even for a request that they refuse.
    const session = reply.headers[SESSION];
    if (session && this.sessions.size < MAX_SESSIONS) this.sessions.add(String(session));
    return reply;
  }
}
