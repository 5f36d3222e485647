// Rules shared by every MCP client that acts for a user. This file names none of the SDK's types, so that the web
// catalog need not check them.

/** A team's schema is never compiled, since its patterns could hang this process. */
export const ACCEPT_ANY_OUTPUT = {
  getValidator: () => (data: unknown) => ({ valid: true as const, data: data as never, errorMessage: undefined }),
};

/** Whether this answer to a Streamable HTTP request is one that an HTTP+SSE server gives. */
export function suggestsSse(status: number | undefined): boolean {
  return status === 400 || status === 404 || status === 405;
}
