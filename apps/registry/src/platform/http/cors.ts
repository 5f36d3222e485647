import { isMcpPath } from './mcp-paths.js';

const HEADERS = 'Authorization, Content-Type, If-Match, If-None-Match, Last-Event-ID, A2A-Version, Want-Signature';
const MCP_HEADERS = `${HEADERS}, MCP-Protocol-Version, Mcp-Method, Mcp-Name, Mcp-Session-Id`;

/** How many seconds old the catalog may be. Only a replica that is cut off from the database sends it. */
export const AGE_HEADER = 'Frontdesk-Catalog-Age';

/** Any origin may ask: credentials travel in a header, never in a cookie, so a page gains nothing it was not given. */
export const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': `ETag, Retry-After, WWW-Authenticate, ${AGE_HEADER}`,
} as const;

export function preflightHeaders(url: string): Record<string, string> {
  const methods = methodsAt(url);
  return {
    allow: methods,
    'access-control-allow-methods': methods,
    // An MCP client names its revision when it asks for resource metadata too.
    'access-control-allow-headers': isMcpPath(url) || url.startsWith('/.well-known/oauth-') ? MCP_HEADERS : HEADERS,
    'access-control-max-age': '86400',
  };
}

function methodsAt(url: string): string {
  if (url.startsWith('/v1/') || isMcpPath(url)) return 'GET, HEAD, OPTIONS, POST, PUT, PATCH, DELETE';
  return /^(?:\/domains\/[^/]+)?\/ard\//.test(url) ? 'OPTIONS, POST' : 'GET, HEAD, OPTIONS';
}
