import { isLoopback } from '#client';
import { isUrl } from '#manifest/is-url';

interface Shareable {
  endpoint?: string;
  remark?: string;
}

const PLACEHOLDER = /[${}<>]|%\w+%(?![\da-f]{2})/i;

/** The part of a configured URL that is safe to publish. When in doubt it is left out, and the user is told. */
export function shareableEndpoint(configured: string): Shareable {
  const text = configured.trim();
  const withoutUser = text.replace(/(?<=^\w+:\/\/)[^/?#]*@/, '');
  // No list of names can tell which parameters are secret, so all of them go.
  const bare = withoutUser.replace(/[?#].*/s, '');
  if (PLACEHOLDER.test(bare)) return leftOut('holds a placeholder');
  if (!/^https?:\/\/[^/\s\\][^\s\\\p{Cc}\p{Cs}]*$/iu.test(bare) || !isUrl(bare))
    return leftOut('is not an http(s) address');

  const { hostname, pathname } = new URL(bare);
  if (isLoopback(hostname) || hostname === '0.0.0.0') return leftOut('works only on this machine');
  // An "@" further on may end a password that holds "/", "?" or "#". One that starts a segment is a package's scope.
  const hasOddPassword = /[^/]@/.test(withoutUser);
  if (hasOddPassword || pathname.split('/').some(looksSecret)) return leftOut('may hold a secret');
  if (bare === text) return { endpoint: bare };
  return {
    endpoint: bare,
    remark: "Its URL's credentials and parameters were left out. Add back any that are not secret.",
  };
}

/** Some hosted servers put the key in the path. */
function looksSecret(segment: string): boolean {
  const isRandom = segment.length >= 16 && (/\d.*\d.*\d/.test(segment) || /(?:[a-z][A-Z].*){3}/.test(segment));
  return isRandom || /[=;]|^(?:sk|pk|gh[opsu]|glpat|xox[abp]|key|token|secret)[-_].{8}/i.test(segment);
}

function leftOut(reason: string): Shareable {
  return { remark: `Its URL ${reason}, so it was left out. Add an endpoint that every caller can use.` };
}
