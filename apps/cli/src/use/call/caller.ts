import type { CallToolResult, ListToolsResult } from '@modelcontextprotocol/client';
import { LRUCache } from 'lru-cache';
import { isLoopback } from '#client';
import type { OperationDetail } from '#client';
import { deadlineIn, Dialler, type Resolve } from '#outbound';
import type { Target } from '#outbound/dial/target';
import { statusError } from '#outbound/http/dial-error';
import { HttpClient } from '#outbound/http/http-client';
import { McpConnection } from '#outbound/mcp/mcp-connection';
import { registryToken, registryUrl, timeoutMs } from '../../shared/connection/connection.js';
import { registryTokens } from '../../shared/connection/registry-tokens.js';
import type { Reachable } from '../../shared/lookup.js';
import { proxySettings } from '../../shared/network.js';
import type { Context } from '../../shared/terminal/context.js';
import { readCredentialsFile } from './credentials-file.js';
import { exchange, type HttpAnswer, requestFor, withSecrets } from './exchange.js';
import { readSecrets, type Secrets } from './secrets.js';
import { explain, type ServerFailure } from './server-failure.js';
import { Session } from './session.js';

const CLOSING_MS = 500;
/** The dialler binds a credential to a domain too, but the user's belong to an origin alone. */
const ANY_DOMAIN = '*';
/** The HTTP client repeats a request when a reused connection breaks, and nothing that is called may run twice. */
const NO_REUSE = { connection: 'close' };

export interface OperationCall {
  operation: OperationDetail;
  /** The base URL. */
  endpoint: string;
  args: Record<string, unknown>;
  /** The user typed the endpoint, so it may be on this machine. */
  isUsersChoice?: boolean;
  signal?: AbortSignal;
}

/** Goes straight to teams' servers, and sends each origin only the credentials that the user configured for it. */
export class ToolCaller {
  /** Diallers are reused, since they hold the OAuth tokens. */
  private readonly diallers = new LRUCache<string, Dialler>({ max: 100 });

  constructor(
    private readonly context: Context,
    private readonly resolve?: Resolve,
  ) {}

  callTool(
    server: Reachable,
    name: string,
    args: Record<string, unknown>,
    signal?: AbortSignal,
  ): Promise<CallToolResult> {
    return this.withSession(server, signal, (session) => session.callTool(name, args));
  }

  listTools(server: Reachable, cursor?: string, signal?: AbortSignal): Promise<ListToolsResult> {
    return this.withSession(server, signal, (session) => session.listTools(cursor));
  }

  /** Any status is an answer. One that asks for a credential comes with advice. */
  async callOperation(call: OperationCall): Promise<HttpAnswer & { refusal?: ServerFailure }> {
    const { operation, endpoint, signal } = call;
    const request = requestFor(operation, call.args);
    const { origin } = new URL(endpoint);
    const { file, secrets } = await this.secretsFor(origin);
    const dialler = this.diallerFor(origin, secrets, call.isUsersChoice);
    const identity = dialler.bindingFor(ANY_DOMAIN, origin)?.own;
    const deadline = deadlineIn(timeoutMs(this.context));
    const schemes = operation.auth.flat();
    const server = {
      endpoint,
      auth_required: schemes.map(({ type }) => type),
      scopes: schemes.flatMap(({ scopes }) => scopes),
    };
    const hasKey = secrets?.apiKey !== undefined && schemes.some(({ parameter }) => parameter);
    const hasCredential = hasKey || identity !== undefined || Object.keys(secrets?.headers ?? {}).length > 0;
    const callContext = { server, operation, file, hasCredential, hasCalled: false };
    let http: HttpClient<Target> | undefined;
    const close = (): void => http?.close();
    signal?.addEventListener('abort', close);
    try {
      const target = await dialler.locate(endpoint, deadline);
      signal?.throwIfAborted();
      http = new HttpClient(target, { tls: identity?.tls ?? dialler.tls, headers: NO_REUSE });
      const options = { identity, deadline, onSend: () => void (callContext.hasCalled = true) };
      const answer = await exchange(http, operation.method, withSecrets(request, operation, secrets), options);
      const isRefused = answer.status === 401 || answer.status === 403;
      return isRefused ? { ...answer, refusal: explain(statusError(answer.status), callContext) } : answer;
    } catch (error) {
      throw explain(error, callContext);
    } finally {
      signal?.removeEventListener('abort', close);
      close();
    }
  }

  async hasEntryFor(origin: string): Promise<boolean> {
    return (await readCredentialsFile(this.context.io)).byOrigin.has(origin);
  }

  private async withSession<T>(
    server: Reachable,
    signal: AbortSignal | undefined,
    ask: (session: Session) => Promise<T>,
  ): Promise<T> {
    const { origin } = new URL(server.endpoint);
    const { file, secrets } = await this.secretsFor(origin);
    const dialler = this.diallerFor(origin, secrets);
    const identity = dialler.bindingFor(ANY_DOMAIN, origin)?.own;
    const deadline = deadlineIn(timeoutMs(this.context));
    let connection: McpConnection | undefined;
    let session: Session | undefined;
    try {
      const target = await dialler.locate(server.endpoint, deadline);
      const headers = { ...secrets?.headers, ...NO_REUSE };
      connection = new McpConnection(
        new HttpClient(target, { tls: identity?.tls ?? dialler.tls, headers }),
        deadline,
        identity,
      );
      session = new Session(connection, deadline, signal);
      await session.open(target.url);
      return await ask(session);
    } catch (error) {
      const hasCredential = identity !== undefined || Object.keys(secrets?.headers ?? {}).length > 0;
      throw explain(error, { server, file, hasCredential, hasCalled: session?.hasCalled === true });
    } finally {
      await session?.close().catch(() => {});
      await connection?.close(deadlineIn(CLOSING_MS));
    }
  }

  /** Read for each call, so that a running `frontdesk mcp` sees a corrected file or a renewed token. */
  private async secretsFor(origin: string): Promise<{ file?: string; secrets?: Secrets }> {
    const { context } = this;
    const { path: file, byOrigin } = await readCredentialsFile(context.io);
    const entry = byOrigin.get(origin);
    if (!file || !entry) return { file };
    const inUse = await registryToken(context, registryUrl(context));
    const tokens = [...registryTokens(context), ...(inUse ? [inUse] : [])];
    return { file, secrets: readSecrets(entry, { io: context.io, file, origin, registryTokens: tokens }) };
  }

  private diallerFor(origin: string, secrets: Secrets | undefined, isUsersChoice = false): Dialler {
    // A team must not be able to point a caller at the ports of the caller's own machine.
    const allowLoopback =
      isUsersChoice || secrets !== undefined || isLoopback(new URL(registryUrl(this.context)).hostname);
    const { bearer, certificate, oauth, caFile } = secrets ?? {};
    const options = {
      allowLoopback,
      caFile,
      proxy: proxySettings(this.context.io),
      credentials: [{ org_id: ANY_DOMAIN, origin, bearer, certificate, oauth }],
    };
    const key = JSON.stringify(options);
    const dialler = this.diallers.get(key) ?? new Dialler(options, this.resolve);
    this.diallers.set(key, dialler);
    return dialler;
  }
}
