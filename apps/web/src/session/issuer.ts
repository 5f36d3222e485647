// Only ever loaded with `import()`, which keeps oauth4webapi out of the first page.
import * as oauth from 'oauth4webapi';
import { isLoopback, type LoginOption } from '#client';
import { type IssuerClient, IssuerRefusal, type Renewal, type Tokens } from './tokens.js';

const TIMEOUT_MS = 15_000;
/** A token with less time left than this could expire on its way. */
const MARGIN_MS = 30_000;
/** A token's lifetime, if the issuer states none. */
const DEFAULT_LIFETIME_SECONDS = 300;

/** What must be known again when the browser comes back from the issuer. */
export interface Authorization extends IssuerClient {
  redirectUri: string;
  state: string;
  verifier: string;
}

/** Prepares the authorization code flow with PKCE. `page` is where the person signs in. */
export async function authorize(
  option: LoginOption,
  redirectUri: string,
): Promise<{ page: URL; authorization: Authorization }> {
  const server = await discover(option.issuer);
  const page = endpointOf(server, 'authorization_endpoint');
  checkPolicy(option, endpointOf(server, 'token_endpoint'));
  const clientId = option.web_client_id ?? option.client_id;
  const [state, verifier] = [oauth.generateRandomState(), oauth.generateRandomCodeVerifier()];
  const query = {
    ...option.parameters,
    client_id: clientId,
    scope: option.scopes.join(' '),
    response_type: 'code',
    redirect_uri: redirectUri,
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  };
  for (const [name, value] of Object.entries(query)) page.searchParams.set(name, value);
  const { resource } = option.parameters;
  return { page, authorization: { server, clientId, resource, redirectUri, state, verifier } };
}

/** Checks the answer's `state` and `iss`, and trades its code for tokens. */
export function redeem(authorization: Authorization, answer: URLSearchParams): Promise<Tokens> {
  const { redirectUri, state, verifier, ...from } = authorization;
  return requestTokens(from, async (server, client, options) => {
    const checked = oauth.validateAuthResponse(server, client, answer, state);
    const grant = [checked, redirectUri, verifier] as const;
    const response = await oauth.authorizationCodeGrantRequest(server, client, oauth.None(), ...grant, options);
    return oauth.processAuthorizationCodeResponse(server, client, response);
  });
}

export function refresh(renewal: Renewal): Promise<Tokens> {
  const { refreshToken } = renewal;
  return requestTokens(renewal, async (server, client, options) => {
    const response = await oauth.refreshTokenGrantRequest(server, client, oauth.None(), refreshToken, options);
    return oauth.processRefreshTokenResponse(server, client, response);
  });
}

export async function revoke({ server, clientId, refreshToken }: Renewal): Promise<void> {
  if (!server.revocation_endpoint) return;
  const options = optionsFor(endpointOf(server, 'revocation_endpoint'));
  await oauth.revocationRequest(server, { client_id: clientId }, oauth.None(), refreshToken, options);
}

/** The issuer's metadata, from where OpenID Connect or RFC 8414 puts it. */
async function discover(issuer: string): Promise<oauth.AuthorizationServer> {
  const url = new URL(issuer);
  const read = async (algorithm: 'oidc' | 'oauth2'): Promise<oauth.AuthorizationServer> =>
    oauth.processDiscoveryResponse(url, await oauth.discoveryRequest(url, { ...optionsFor(url), algorithm }));
  return read('oidc').catch((error: unknown) => read('oauth2').catch(() => Promise.reject(explained(error, issuer))));
}

type TokenRequest = (
  server: oauth.AuthorizationServer,
  client: oauth.Client,
  options: oauth.TokenEndpointRequestOptions,
) => Promise<oauth.TokenEndpointResponse>;

async function requestTokens(from: IssuerClient & Partial<Renewal>, request: TokenRequest): Promise<Tokens> {
  const { server, clientId, resource } = from;
  const options = {
    ...optionsFor(endpointOf(server, 'token_endpoint')),
    additionalParameters: resource ? { resource } : undefined,
  };
  const askedAt = Date.now();
  const reply = await request(server, { client_id: clientId }, options).catch((error: unknown) =>
    Promise.reject(explained(error, server.issuer)),
  );
  const lifetimeMs = (reply.expires_in || DEFAULT_LIFETIME_SECONDS) * 1000;
  const expiresAt = askedAt + lifetimeMs;
  const dueAt = expiresAt - Math.min(MARGIN_MS, lifetimeMs / 2);
  // An issuer that does not rotate refresh tokens sends none with a renewal.
  const refreshToken = reply.refresh_token ?? from.refreshToken;
  const claims = oauth.getValidatedIdTokenClaims(reply);
  return {
    access: reply.access_token,
    name: [claims?.name, claims?.preferred_username, claims?.email].find((each) => typeof each === 'string'),
    renewal: refreshToken ? { ...from, refreshToken, dueAt, expiresAt } : undefined,
  };
}

type Endpoint = 'authorization_endpoint' | 'token_endpoint' | 'revocation_endpoint';

function endpointOf(server: oauth.AuthorizationServer, name: Endpoint): URL {
  const url = URL.parse(server[name] ?? '');
  if (url && (url.protocol === 'https:' || isLoopbackHttp(url))) return url;
  throw new Error(`The issuer's ${name} is missing, or is not https.`);
}

function isLoopbackHttp({ protocol, hostname }: URL): boolean {
  return protocol === 'http:' && isLoopback(hostname);
}

function optionsFor(url: URL): oauth.DiscoveryRequestOptions & oauth.RevocationRequestOptions {
  return { signal: AbortSignal.timeout(TIMEOUT_MS), [oauth.allowInsecureRequests]: isLoopbackHttp(url) };
}

/** The browser would block the call too, but only after the person has signed in, and with no reason. */
function checkPolicy({ issuer, web_origins = [] }: LoginOption, { origin }: URL): void {
  if ([issuer, location.href, ...web_origins].some((allowed) => new URL(allowed).origin === origin)) return;
  throw new Error(
    `This page may not call ${origin} for tokens. An admin must add it to the issuer's login.web_origins.`,
  );
}

function explained(error: unknown, issuer: string): Error {
  const { host } = new URL(issuer);
  if (error instanceof oauth.AuthorizationResponseError || error instanceof oauth.ResponseBodyError) {
    const reason = error.error_description ? `${error.error} (${error.error_description})` : error.error;
    const isBusy = 'status' in error && (error.status === 429 || error.status >= 500);
    return new (isBusy ? Error : IssuerRefusal)(`${host} refused the sign-in: ${reason}.`);
  }
  if (error instanceof oauth.WWWAuthenticateChallengeError)
    return new IssuerRefusal(`${host} refused the catalog's client. It must be a public one, with no secret.`);
  if (error instanceof oauth.OperationProcessingError || error instanceof oauth.UnsupportedOperationError)
    return new Error(`The answer from ${host} cannot be used: ${error.message}. Try again.`);
  // A browser does not tell an outage from a refusal by CORS.
  return new Error(`The issuer ${host} cannot be reached, or does not allow calls from ${location.origin}. Try again.`);
}
