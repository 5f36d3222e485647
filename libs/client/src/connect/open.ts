import {
  Client,
  type ClientOptions,
  type FetchLike,
  type Implementation,
  InsufficientScopeError,
  OAuthError,
  SdkHttpError,
  SSEClientTransport,
  SseError,
  StreamableHTTPClientTransport,
  type Transport,
  UnauthorizedError,
} from '@modelcontextprotocol/client';
import { abortable } from '../abortable.js';
import { UnreachableError } from '../errors.js';
import { ACCEPT_ANY_OUTPUT, suggestsSse } from '../mcp-rules.js';
import { timedOut } from '../transport.js';
import { ConnectError, quoted } from './connect-error.js';
import type { ServerCredentials } from './credentials.js';
import type { Connectable } from './endpoint.js';

export interface ConnectOptions {
  /** Cancels the connecting, and not the connection once it is made. */
  signal?: AbortSignal;
  /** The name and version that the server is told. */
  clientInfo?: Implementation;
  /** For the SDK's `Client`, such as `capabilities`. */
  clientOptions?: ClientOptions;
}

export interface OpenOptions extends ConnectOptions {
  url: URL;
  target: Connectable;
  credentials: ServerCredentials;
  fetch: FetchLike;
  timeoutMs: number;
}

const CLIENT_INFO = { name: 'frontdesk-client', version: '1.0.0' };

/** Connects to one endpoint, in whichever revision and transport it has. Only this file loads the SDK. */
export async function open(request: OpenOptions): Promise<Client> {
  const { url, credentials, timeoutMs, clientInfo = CLIENT_INFO } = request;
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(timedOut()), timeoutMs);
  const signal = AbortSignal.any([deadline.signal, request.signal].filter((each) => each !== undefined));
  // Kept here, because the SDK rewords what `fetch` throws.
  let fetchFailure: unknown;
  const fetch: FetchLike = (input, init) =>
    request.fetch(input, init).catch((error: unknown) => {
      if (!init?.signal?.aborted) fetchFailure ??= error;
      throw error;
    });
  const options = { fetch, authProvider: credentials.authProvider, redirectPolicy: 'same-origin' } as const;

  async function connect(transport: Transport, mode: 'auto' | 'legacy'): Promise<Client> {
    signal.throwIfAborted();
    const settings = { versionNegotiation: { mode }, jsonSchemaValidator: ACCEPT_ANY_OUTPUT, ...request.clientOptions };
    const client = new Client(clientInfo, settings);
    try {
      // The SDK's own limit comes after ours, and does not cover the wait for an SSE stream.
      await abortable(client.connect(transport, { timeout: timeoutMs + 1000 }), signal);
      return client;
    } catch (error) {
      await transport.close().catch(() => {});
      throw error;
    }
  }

  try {
    return await connect(new StreamableHTTPClientTransport(url, options), 'auto').catch((error: unknown) => {
      if (!suggestsSse(statusOf(error))) throw error;
      return connect(new SSEClientTransport(url, options), 'legacy');
    });
  } catch (error) {
    request.signal?.throwIfAborted();
    throw explain(error, deadline.signal.reason ?? fetchFailure, request);
  } finally {
    clearTimeout(timer);
  }
}

function statusOf(error: unknown): number | undefined {
  if (error instanceof SdkHttpError) return error.status;
  if (error instanceof SseError) return error.code;
  if (error instanceof InsufficientScopeError) return 403;
  return error instanceof UnauthorizedError || error instanceof OAuthError ? 401 : undefined;
}

function explain(cause: unknown, fetchFailure: unknown, request: OpenOptions): ConnectError {
  if (fetchFailure instanceof ConnectError) return fetchFailure;
  const { origin } = request.url;
  const status = statusOf(cause) ?? 0;
  if (status === 401 || status === 403) return refusal(status, cause, request);
  if (fetchFailure !== undefined || status === 429 || status >= 500) {
    const { message } = new UnreachableError(origin, fetchFailure ?? `it answered ${status}`);
    const advice = request.target.auth_required?.includes('mtls') ? ' Its team asks for a client certificate.' : '';
    return new ConnectError('unreachable', message + advice, { cause: fetchFailure ?? cause });
  }
  const reason = quoted(cause instanceof Error ? cause.message : cause);
  return new ConnectError('protocol_error', `${origin} did not answer as an MCP server: ${reason}`, { cause });
}

function refusal(status: number, cause: unknown, { url, target, credentials }: OpenOptions): ConnectError {
  const declared = [target.auth_required ?? [], target.scopes ?? []].flat();
  const needs = declared.length > 0 ? ` Its team declares ${quoted(declared.join(', '))}.` : '';
  if (Object.values(credentials).some(Boolean)) {
    const message = `${url.origin} refused your credentials (HTTP ${status}).${needs}`;
    return new ConnectError('credentials_refused', message, { cause });
  }
  const advice = `Give the client your own: credentials: { "${url.origin}": { token } }.`;
  const message = `${url.origin} asks for credentials (HTTP ${status}).${needs} ${advice}`;
  return new ConnectError('credentials_needed', message, { cause });
}
