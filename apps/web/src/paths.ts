/** The registry's address, with no final slash. Scripts lie in its `assets` folder, whatever prefix a proxy adds. */
export const REGISTRY_URL = new URL('..', import.meta.url).href.replace(/\/$/, '');
export const BASE_PATH = new URL(REGISTRY_URL).pathname.replace(/\/$/, '');

type Parameters = Record<string, string | undefined>;

/** The address of a view, for a `Link`. Empty parameters are left out. */
export function withQuery(path: string, parameters: Parameters): string {
  const given = Object.entries(parameters).filter((pair): pair is [string, string] => Boolean(pair[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** A domain's page. The catalog's addresses and text say "team", and so do the components named after its pages. */
export function teamPath(orgId: string, ...rest: (string | number)[]): string {
  return `/teams/${[orgId, ...rest].map(encodeURIComponent).join('/')}`;
}

/** By the id of a search result. It goes in the query, since a resource's id holds a whole URI. */
export function capabilityPath(id: string): string {
  return id.startsWith('domain:') ? teamPath(id.slice('domain:'.length)) : withQuery('/capability', { id });
}

export function searchPath(q: string): string {
  return withQuery('/', { q });
}

/** Signing in leads back to the present view. */
export function signInPath(): string {
  const here = location.pathname.slice(BASE_PATH.length) + location.search;
  return withQuery('/sign-in', { next: here === '/' || here.startsWith('/sign-in') ? undefined : here });
}
