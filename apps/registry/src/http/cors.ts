/** Any origin may ask: credentials travel in a header, never in a cookie, so a page gains nothing it was not given. */
export const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'ETag, Retry-After, WWW-Authenticate',
} as const;

export function preflightHeaders(url: string): Record<string, string> {
  const methods = url.startsWith('/v1/') ? 'GET, HEAD, OPTIONS, POST, PUT, PATCH, DELETE' : 'GET, HEAD, OPTIONS';
  return {
    allow: methods,
    'access-control-allow-methods': methods,
    'access-control-allow-headers': 'Authorization, Content-Type, If-Match, If-None-Match, Last-Event-ID',
    'access-control-max-age': '86400',
  };
}
