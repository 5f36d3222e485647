import { type FrontdeskError, PROBLEMS } from '../errors/frontdesk-error.js';

/** The `WWW-Authenticate` value for a refusal, if it calls for one (RFC 6750). */
export function challengeFor({ code, details }: FrontdeskError): string | undefined {
  if (PROBLEMS[code].status !== 401 && code !== 'insufficient_scope') return undefined;
  const parameters = { realm: 'frontdesk', error: code === 'unauthenticated' ? undefined : code, scope: details.scope };
  const pairs = Object.entries(parameters).flatMap(([name, value]) => (value ? [`${name}="${value}"`] : []));
  return `Bearer ${pairs.join(', ')}`;
}
