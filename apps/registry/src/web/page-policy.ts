import type { Settings } from '../platform/settings/settings.js';

/** The headers of a page. Should a team's text ever become markup, it could still neither run nor load anything. */
export function pageHeaders({ config }: Settings): Record<string, string> {
  const signInOrigins = config.issuers
    .flatMap(({ issuer, login }) => (login ? [login.issuer ?? issuer, ...(login.web_origins ?? [])] : []))
    .map((address) => new URL(address).origin);
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    ["connect-src 'self'", ...new Set(signInOrigins)].join(' '),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ];
  return {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy.join('; '),
    'cross-origin-opener-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
  };
}
