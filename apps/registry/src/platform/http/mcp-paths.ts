export const MCP_PATH = '/mcp';
/** Where many HTTP+SSE clients expect their stream. */
export const SSE_PATH = '/sse';

const PATHS = [MCP_PATH, `${MCP_PATH}/`, SSE_PATH, `${SSE_PATH}/`];

export function isMcpPath(url: string): boolean {
  return /^\/(?:mcp|sse)\/?(?:\?|$)/.test(url);
}

export function isLegacyPath(url: string): boolean {
  return url.startsWith(SSE_PATH);
}

/** Rewrites the path instead of redirecting, because some clients follow no redirect with a POST. */
export function withoutFinalSlash(url: string): string {
  return isMcpPath(url) ? url.replace(/^(\/\w+)\//, '$1') : url;
}

/**
 * An MCP client asks for a token for the very URL that it was given (RFC 8707). So an audience that names the
 * registry, or its MCP server, stands for every spelling of that URL.
 */
export function withMcpAudiences(audiences: string[], publicUrl: string): string[] {
  const resources = PATHS.map((path) => publicUrl + path);
  const namesUs = [publicUrl, `${publicUrl}/`, ...resources].some((name) => audiences.includes(name));
  return namesUs ? [...new Set([...audiences, ...resources])] : audiences;
}
