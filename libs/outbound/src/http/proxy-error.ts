/** The proxy is the cause, and the server was not asked. Like Node's own errors, its message is a clause. */
export class ProxyError extends Error {
  override readonly name = 'ProxyError';

  constructor(
    /** The variable that names the proxy. */
    readonly variable: string,
    what: string,
    /** What the proxy answered, if it did. */
    readonly status?: number,
  ) {
    super(`the proxy in ${variable} ${what}`);
  }
}

export function proxyRefusal(variable: string, status: number): ProxyError {
  return new ProxyError(variable, `answered ${status}: ${meaningOf(status)}`, status);
}

function meaningOf(status: number): string {
  if (status === 407 || status === 401) return 'it needs a valid user name and password';
  return status >= 500 ? 'it cannot reach the server' : 'it does not allow this destination';
}
