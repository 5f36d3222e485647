import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Configuration } from 'oidc-provider';

// It prints a notice for each development default, and those defaults are what a test wants.
for (const level of ['info', 'warn'] as const) {
  const print = console[level];
  console[level] = (...parts) => void (String(parts[0]).includes('oidc-provider') || print(...parts));
}
const { Provider } = await import('oidc-provider');

const RESOURCE = 'urn:frontdesk';
const ROBOT = { client_id: 'robot', client_secret: 'secret-of-the-robot' };
const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

export function newSigningKey() {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return { ...privateKey.export({ format: 'jwk' }), kid: randomUUID() };
}

type SigningKey = ReturnType<typeof newSigningKey>;

function configuration(keys: SigningKey[], deviceFlow: boolean, pages: string[]): Configuration {
  return {
    jwks: { keys },
    cookies: { keys: ['key-for-the-tests'] },
    clients: [
      { ...ROBOT, grant_types: ['client_credentials'], response_types: [], redirect_uris: [] },
      {
        client_id: 'cli',
        application_type: 'native',
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token', ...(deviceFlow ? [DEVICE_GRANT] : [])],
        redirect_uris: ['http://127.0.0.1/callback'],
      },
      {
        client_id: 'web',
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: pages,
      },
    ],
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    issueRefreshToken: () => true,
    features: {
      clientCredentials: { enabled: true },
      deviceFlow: { enabled: deviceFlow },
      revocation: { enabled: true },
      resourceIndicators: {
        enabled: true,
        defaultResource: () => RESOURCE,
        useGrantedResource: () => true,
        getResourceServerInfo: (_, resource) => ({
          // An MCP client names the URL that it calls, and gets a token for just that.
          audience: /\/(mcp|sse)\/?$/.test(resource) ? resource : 'frontdesk',
          scope: 'catalog:read publish:team',
          accessTokenFormat: 'jwt',
          accessTokenTTL: 600,
        }),
      },
    },
  };
}

/**
 * A real OpenID provider, with the confidential client `robot` and the public clients `cli` and `web`.
 * With `tokensElsewhere` its token endpoint is on a second origin, as Cognito's is.
 */
export async function startProvider({ deviceFlow = true, tokensElsewhere = false } = {}) {
  let handle: RequestListener;
  const pages: string[] = [];
  const listener: RequestListener = (request, response) => {
    provider.paths.push(request.url!);
    // The issuer is down for the registry, but still hands out the tokens that a test needs.
    if (provider.isDown && request.url !== '/token') response.writeHead(503).end();
    else handle(request, response);
  };
  const servers = Array.from({ length: tokensElsewhere ? 2 : 1 }, () => createServer(listener).listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const [url, tokenOrigin = url] = servers.map((each) => `http://127.0.0.1:${(each.address() as AddressInfo).port}`);

  const provider = {
    url,
    tokenOrigin,
    paths: [] as string[],
    isDown: false,
    key: newSigningKey(),
    /** Publishes these keys, and signs with the first. */
    useKeys(...keys: SigningKey[]) {
      const oidc = new Provider(url, configuration(keys, deviceFlow, pages));
      oidc.use(async (context, next) => {
        await next();
        // Its pages would send a browser to the internet for a font.
        if (typeof context.body === 'string') context.body = context.body.replace(/@import url\(.*?\);/, '');
        else if (context.body?.token_endpoint) context.body.token_endpoint = `${tokenOrigin}/token`;
      });
      handle = oidc.callback();
    },
    /** Registers a redirect address of the client `web`. */
    allowPage(address: string) {
      pages.push(address);
      provider.useKeys(provider.key);
    },
    async clientToken(scope = 'catalog:read'): Promise<string> {
      const reply = await fetch(`${url}/token`, {
        method: 'POST',
        headers: { authorization: `Basic ${btoa(`${ROBOT.client_id}:${ROBOT.client_secret}`)}` },
        body: new URLSearchParams({ grant_type: 'client_credentials', scope }),
      });
      return ((await reply.json()) as { access_token: string }).access_token;
    },
    async stop() {
      for (const server of servers) server.close().closeAllConnections();
    },
  };
  provider.useKeys(provider.key);
  return provider;
}

export type OidcProvider = Awaited<ReturnType<typeof startProvider>>;

/** Acts as a person in a browser: follows redirects and submits each form, or cancels at the login page. */
export async function browse(start: string, person: string | undefined) {
  const cookies = new Map<string, string>();
  let url = start;
  let body: URLSearchParams | undefined;
  for (let step = 0; step < 20; step++) {
    const headers = { cookie: [...cookies.values()].join('; ') };
    const reply = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, redirect: 'manual' });
    for (const cookie of reply.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    const page = await reply.text();
    const cancel = person ? undefined : /href="([^"]+\/abort)"/.exec(page)?.[1];
    const link = reply.headers.get('location') ?? cancel;
    const action = /<form[^>]* action="([^"]+)"/.exec(page)?.[1];
    if (!link && (!action || page.includes('class="red"'))) return;

    const hidden = [...page.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((input) => input.slice(1));
    const typed = page.includes('name="login"') ? { login: person, password: 'any' } : {};
    body = link ? undefined : new URLSearchParams({ ...Object.fromEntries(hidden), ...typed });
    url = new URL(link ?? action!, url).href;
  }
  throw new Error('The pages never ended');
}
