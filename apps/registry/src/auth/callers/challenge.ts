import { type FrontdeskError, PROBLEMS } from '../../platform/errors/frontdesk-error.js';

/** The `WWW-Authenticate` value for a refusal, if it calls for one (RFC 6750 and RFC 9728). */
export function challengeFor(
  { code, details }: FrontdeskError,
  metadataUrl: () => string | undefined,
): string | undefined {
  if (PROBLEMS[code].status !== 401 && code !== 'insufficient_scope') return undefined;
  const parameters = {
    realm: 'frontdesk',
    error: code === 'invalid_token' || code === 'insufficient_scope' ? code : undefined,
    scope: details.scope,
    resource_metadata: metadataUrl(),
  };
  const pairs = Object.entries(parameters).flatMap(([name, value]) => (value ? [`${name}="${value}"`] : []));
  return `Bearer ${pairs.join(', ')}`;
}
