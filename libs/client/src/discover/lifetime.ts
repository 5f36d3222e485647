/** How long a reply may be used, in seconds from when it was asked for. */
export interface Lifetime {
  fresh: number;
  /** How long it may be used while its host is failing. */
  onError: number;
}

/** Reads `Cache-Control` as a private cache does (RFC 9111, RFC 5861). Undefined if the reply may not be kept. */
export function lifetimeOf(cacheControl: string, age: string | null, staleIfError?: number): Lifetime | undefined {
  const directives = new Map(
    cacheControl
      .toLowerCase()
      .split(',')
      .map((directive) => directive.trim().replaceAll('"', '').split('=', 2) as [string, string | undefined]),
  );
  if (directives.has('no-store')) return undefined;
  const fresh = (directives.has('no-cache') ? 0 : secondsIn(directives.get('max-age'))) - secondsIn(age);
  const forbidsStale = directives.has('no-cache') || directives.has('must-revalidate');
  return { fresh, onError: fresh + (staleIfError ?? (forbidsStale ? 0 : secondsIn(directives.get('stale-if-error')))) };
}

function secondsIn(text: string | null | undefined): number {
  return /^\d+$/.test(text ?? '') ? Number(text) : 0;
}
