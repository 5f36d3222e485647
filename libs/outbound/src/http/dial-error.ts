import { ProxyError } from './proxy-error.js';

const RULES = {
  link_local: 'Link-local addresses are never dialled.',
  metadata_address: 'Cloud metadata addresses are never dialled.',
  reserved_address: 'Unspecified, multicast and reserved addresses are never dialled.',
  loopback: 'Loopback is dialled only by a registry that listens only there, or if FRONTDESK_EGRESS_ALLOW lists it.',
  not_allowed: 'FRONTDESK_EGRESS_ALLOW lists neither the host nor its address.',
};

const FAILURES = {
  invalid_url: 'The address is not one that can be dialled.',
  dns_failure: 'The host name did not resolve.',
  connection_refused: 'Nothing listens at that address.',
  unreachable: 'There is no route to that address.',
  proxy_error: 'The proxy refused the connection, or could not make it.',
  connection_closed: 'The connection was closed before the answer was complete.',
  bad_certificate: 'The certificate is not trusted, not valid now, or for another name.',
  tls_error: 'The TLS handshake failed.',
  timeout: 'No answer came before the deadline.',
  slow_reply: 'A reply began but was not complete by the deadline.',
  endless_stream: 'An event stream went on without bringing the answer.',
  reply_too_large: 'A reply is larger than 8 MiB.',
  listing_too_large: 'The listing has more than 16 MiB, 10,000 items or 2,000 pages.',
  redirect: 'It redirects, and only a 307 or 308 within the same origin is followed.',
  credentials_needed: 'It asks for a credential.',
  html_page: 'It answered with an HTML page, such as a login page.',
  http_error: 'It answered with an HTTP error.',
  server_error: 'It reported a failure of its own.',
  protocol_error: 'The reply is not in the expected protocol.',
  rpc_error: 'It answered with a JSON-RPC error.',
  tool_error: 'The tool reported a failure, or asked for more input.',
  not_serving: 'Its health check says that it is not serving.',
};

export type Rule = keyof typeof RULES;
export type Reason = Rule | keyof typeof FAILURES;

const SENTENCES: Record<Reason, string> = { ...RULES, ...FAILURES };

/** Its message never quotes a reply, so it may be stored and shown. */
export class DialError extends Error {
  override readonly name = 'DialError';
  /** Whether the address policy refused. `reason` is then the rule. */
  readonly blocked: boolean;

  constructor(
    readonly reason: Reason,
    message: string = SENTENCES[reason],
    /** The HTTP status, if that was the fault. */
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.blocked = reason in RULES;
  }
}

const BY_CODE: [RegExp, Reason][] = [
  [/^ECONNREFUSED$/, 'connection_refused'],
  [/^E(?:HOST|NET)(?:UNREACH|DOWN)$|^EADDRNOTAVAIL$|^EACCES$|^EPERM$/, 'unreachable'],
  [/^ETIMEDOUT$/, 'timeout'],
  [/^ECONNRESET$|^EPIPE$|^ERR_STREAM_PREMATURE_CLOSE$|^ERR_HTTP2_(?:STREAM|SESSION|GOAWAY)/, 'connection_closed'],
  [/^ERR_SSL_|^EPROTO$/, 'tls_error'],
  [/CERT|^UNABLE_TO_|^INVALID_(?:CA|PURPOSE)$|^PATH_LENGTH_EXCEEDED$|^HOSTNAME_MISMATCH$/, 'bad_certificate'],
];
const CERTIFICATE_ALERT = /alert (?:certificate (?:required|expired|revoked|unknown)|bad certificate|unknown ca)/;

/** `keysAgreed` tells TLS 1.2's demand for a certificate from a lack of shared ciphers: both send the same alert. */
export function toDialError(error: unknown, keysAgreed = false): DialError {
  if (error instanceof DialError) return error;
  if (error instanceof ProxyError)
    return new DialError('proxy_error', `T${error.message.slice(1)}.`, undefined, { cause: error });
  const { code, message = '', cause } = (error ?? {}) as NodeJS.ErrnoException;
  if (cause) return toDialError(cause, keysAgreed);

  const reason = BY_CODE.find(([pattern]) => pattern.test(String(code)))?.[1] ?? 'protocol_error';
  const wantsCertificate = CERTIFICATE_ALERT.test(message) || (keysAgreed && /alert handshake failure/.test(message));
  // Only Node's own errors are kept as the cause. Another, such as a parser's, may quote a reply.
  const options = code === undefined ? undefined : { cause: error };
  if (reason === 'tls_error' && wantsCertificate)
    return new DialError('credentials_needed', 'It asks for a client certificate that it trusts.', undefined, options);
  const detail = reason === 'bad_certificate' ? `The certificate was refused (${code}).` : undefined;
  return new DialError(reason, detail, undefined, options);
}

export function statusError(status: number): DialError {
  if (status >= 300 && status < 400) return new DialError('redirect', undefined, status);
  const otherwise = status >= 500 ? 'server_error' : 'http_error';
  const reason = status === 401 || status === 403 ? 'credentials_needed' : otherwise;
  return new DialError(reason, `It answered with HTTP ${status}.`, status);
}
