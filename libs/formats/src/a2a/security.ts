import type { A2a, A2aVersion } from '#manifest';

interface Scheme {
  id: string;
  /** The scheme's `type` in A2A 0.3. */
  type: string;
  /** The key that wraps the scheme in A2A 1.0. */
  wrapper: string;
  fields: Record<string, string>;
  scopes?: string[];
}

/** The card's security fields. A method that the manifest does not say enough about is left out, not guessed at. */
export function securityOf(a2a: A2a, version: A2aVersion): object {
  const methods = a2a.auth_required ?? [];
  const found = methods.flatMap((method) => schemeOf(method, a2a, version) ?? []);
  const schemes = [...new Map(found.map((scheme) => [scheme.id, scheme])).values()];
  if (schemes.length === 0) return {};
  const byId = (value: (scheme: Scheme) => unknown): object =>
    Object.fromEntries(schemes.map((scheme) => [scheme.id, value(scheme)]));
  // A requirement promises that its schemes are enough, which is not so while one is missing.
  const isComplete = found.length === methods.length;
  if (version === '0.3') {
    return {
      securitySchemes: byId(({ type, fields }) => ({ type, ...fields })),
      security: isComplete ? [byId(({ scopes = [] }) => scopes)] : undefined,
    };
  }
  return {
    securitySchemes: byId(({ wrapper, fields }) => ({ [wrapper]: fields })),
    securityRequirements: isComplete ? [{ schemes: byId(({ scopes = [] }) => ({ list: scopes })) }] : undefined,
  };
}

function schemeOf(method: string, { issuer, scopes, api_key_header }: A2a, version: A2aVersion): Scheme | undefined {
  const http = (scheme: string): Scheme => ({
    id: scheme,
    type: 'http',
    wrapper: 'httpAuthSecurityScheme',
    fields: { scheme },
  });
  switch (method.replaceAll(/[-_]/g, '')) {
    case 'oauth2':
    case 'oauth':
    case 'oidc': {
      // An OAuth scheme must name its flows and their addresses. Without an issuer, all that is known is the header.
      if (!issuer) return { ...http('bearer'), scopes };
      const openIdConnectUrl = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
      return {
        id: 'oidc',
        type: 'openIdConnect',
        wrapper: 'openIdConnectSecurityScheme',
        fields: { openIdConnectUrl },
        scopes,
      };
    }
    case 'bearer':
    case 'jwt':
      return { ...http('bearer'), scopes };
    case 'basic':
      return http('basic');
    case 'mtls':
      return { id: 'mtls', type: 'mutualTLS', wrapper: 'mtlsSecurityScheme', fields: {} };
    case 'apikey': {
      if (!api_key_header) return undefined;
      const fields = { [version === '0.3' ? 'in' : 'location']: 'header', name: api_key_header };
      return { id: 'api_key', type: 'apiKey', wrapper: 'apiKeySecurityScheme', fields };
    }
    default:
      return undefined;
  }
}
