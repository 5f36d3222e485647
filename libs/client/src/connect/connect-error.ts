export type ConnectErrorCode =
  | 'not_callable'
  | 'no_endpoint'
  | 'unsupported_endpoint'
  | 'local_endpoint'
  | 'credentials_needed'
  | 'credentials_refused'
  | 'bad_credentials'
  | 'unreachable'
  | 'protocol_error';

const MAX_QUOTE = 300;

/** No MCP connection was made, so no tool has run. Branch on `code`. */
export class ConnectError extends Error {
  override readonly name = 'ConnectError';

  constructor(
    readonly code: ConnectErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** Quotes a publisher's text for a message, short and on one line. */
export function quoted(text: unknown): string {
  return JSON.stringify(String(text).slice(0, MAX_QUOTE));
}
