import type { ClaimPaths, IssuerEntry } from './issuer-entry.js';

/** How one vendor's tokens depart from the defaults. What the operator writes wins. */
export interface Preset {
  claims?: Partial<ClaimPaths>;
  requiredClaims?: IssuerEntry['required_claims'];
  /** Set where only the missing client id tells an ID token from an access token. */
  needsClientId?: boolean;
  /** A value that makes the scope claim which holds it give nothing. */
  voidingScope?: string;
  /** Where the discovery document is, if not under the issuer. */
  discoveryBase?: string;
  loginParameters?: Record<string, string>;
  /** Why the issuer's address cannot be right. */
  fault?: string;
}

const PRESETS: Record<NonNullable<IssuerEntry['preset']>, (entry: IssuerEntry) => Preset> = {
  keycloak({ audiences = [] }) {
    // Roles of our own client are meant for us. A realm role named "admin" is not, so it needs a line in `roles`.
    const clientRoles = audiences.map((audience) => ['resource_access', audience, 'roles']);
    return {
      claims: { scopes: [['scope'], ...clientRoles], roles: [['realm_access', 'roles'], ...clientRoles] },
      requiredClaims: { typ: ['Bearer'] },
    };
  },

  entra({ issuer }) {
    const { hostname, pathname } = new URL(issuer);
    const [, tenant] = /^\/([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\/(?:v2\.0)?$/.exec(pathname) ?? [];
    if (!tenant) return { fault: "must end in /TENANT_ID/ for v1 or /TENANT_ID/v2.0 for v2, with the tenant's GUID" };
    return {
      // `sub` differs for each application, and an application's own token has `roles` in place of `scp`.
      claims: { subject: [['oid']], client_id: [['azp'], ['appid']], scopes: [['scp'], ['roles']] },
      requiredClaims: { tid: [tenant] },
      needsClientId: true,
      discoveryBase: hostname === 'sts.windows.net' ? `https://login.microsoftonline.com/${tenant}` : undefined,
    };
  },

  okta: ({ issuer }) => ({
    claims: { client_id: [['cid']], scopes: [['scp']] },
    needsClientId: true,
    fault: /\/oauth2\/[^/]+$/.test(issuer) ? undefined : 'must be a custom authorization server, as in /oauth2/default',
  }),

  auth0: ({ issuer, audiences: [audience] = [] }) => ({
    claims: { scopes: [['scope'], ['permissions']] },
    // Without it Auth0 hands out an opaque token.
    loginParameters: audience ? { audience } : undefined,
    fault: issuer.endsWith('/') ? undefined : "must end in a slash, as it does in Auth0's tokens",
  }),

  cognito: () => ({
    claims: { client_id: [['client_id']], groups: [['cognito:groups']] },
    requiredClaims: { token_use: ['access'] },
  }),

  'sap-ias': () => ({
    claims: { client_id: [['azp']], scopes: [['ias_apis']] },
    // The application acts for a user, so only that user's own rights count.
    voidingScope: 'principal-propagation',
  }),
};

export function presetOf(entry: IssuerEntry): Preset {
  return entry.preset ? PRESETS[entry.preset](entry) : {};
}
