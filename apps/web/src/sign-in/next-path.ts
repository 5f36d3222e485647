const HERE = 'https://catalog.invalid';

/** Where to go after signing in. Anyone can write `next` into a link, so what is not a path of ours leads home. */
export function nextPath(next: string | undefined): string {
  const url = next?.startsWith('/') ? URL.parse(next, HERE) : null;
  // Resolving dots can leave two slashes, which would name a host.
  if (url?.origin !== HERE || /^\/(?:\/|sign-in)/i.test(url.pathname)) return '/';
  return url.pathname + url.search + url.hash;
}
