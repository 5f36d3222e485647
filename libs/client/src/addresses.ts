const DOCUMENT_PATH = '/.well-known/agent-capabilities.json';
/** As `URL` spells them: loopback, unspecified and link-local addresses, also as mapped into IPv6. */
const LOCAL_NAME = /^(?:.+\.)?localhost\.?$/;
const LOCAL_V4 = /^(?:(?:127|0)\.\d+|169\.254)\.\d+\.\d+$/;
const LOCAL_V6 = /^\[(?:::1?|::ffff:(?:7f\w\w|0|a9fe):\w+|fe[89ab]\w:.*)\]$/;

/** Whether the address says that it is on this machine or its link. A name is not resolved. */
export function isLocal({ hostname }: URL): boolean {
  return [LOCAL_NAME, LOCAL_V4, LOCAL_V6].some((pattern) => pattern.test(hostname));
}

/**
 * Whether plain HTTP is safe for this host, as `URL` spells it. Narrower than `isLocal`, since this check allows and
 * that one refuses.
 */
export function isLoopback(hostname: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
}

/** A bare host is asked over HTTPS, unless it is loopback. */
export function withScheme(target: string): string {
  if (target.includes('://')) return target;
  return `${isLoopback(URL.parse(`http://${target}`)?.hostname ?? '') ? 'http' : 'https'}://${target}`;
}

/** Undefined unless it is an http(s) URL with no user or password. */
export function httpUrl(text: unknown): URL | undefined {
  const url = typeof text === 'string' ? URL.parse(text) : null;
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : undefined;
}

/** Where the document of a host, a site's URL or a document's own URL is. */
export function documentUrl(target: string): URL {
  const url = httpUrl(withScheme(target));
  // The target is not quoted, since it may hold a password.
  if (!url || target.startsWith('/')) throw new TypeError('Give a host, or an http(s) URL with no user or password.');
  if (!url.pathname.endsWith('.json')) url.pathname = url.pathname.replace(/\/+$/, '') + DOCUMENT_PATH;
  url.hash = '';
  return url;
}
