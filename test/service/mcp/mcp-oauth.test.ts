import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { decodeJwt } from 'jose';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { configured } from '../../support/config.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { connectMcp, mcpClient } from '../../support/mcp-clients.js';
import { rpc } from '../../support/mcp-messages.js';
import { browse, type OidcProvider, startProvider } from '../../support/oidc-provider.js';

/** Never dialled: the clients' `fetch` stands in for the ingress. */
const PUBLIC_URL = 'https://frontdesk.test';

let desk: Desk;
let provider: OidcProvider;
let other: Issuer;
beforeAll(async () => {
  [provider, other] = await Promise.all([startProvider(), startIssuer()]);
  const issuers = [
    { issuer: provider.url, audiences: [PUBLIC_URL] },
    { issuer: other.url, audiences: ['frontdesk'] },
  ];
  desk = await startDesk({ ...configured({ issuers }), FRONTDESK_PUBLIC_URL: PUBLIC_URL });
  await desk.publish('closed', { skills: [{ name: 'audit', description: 'Audit the books.' }] });
});
afterAll(() => Promise.all([desk.stop(), provider.stop(), other.stop()]));

const throughIngress = (url: string | URL, init?: RequestInit) =>
  fetch(String(url).replace(PUBLIC_URL, desk.url), init);

/** What an MCP host gives its client. It knows a client id, and has to learn the issuer from the challenge. */
async function hostOfPerson() {
  const kept: Record<string, any> = {};
  const callback = createServer((request, response) => {
    kept.reply = new URL(request.url!, redirectUrl).searchParams;
    response.end();
  });
  await once(callback.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => callback.close().closeAllConnections());
  const redirectUrl = `http://127.0.0.1:${(callback.address() as AddressInfo).port}/callback`;
  const authProvider = {
    redirectUrl,
    clientMetadata: { redirect_uris: [redirectUrl] },
    clientInformation: () => ({ client_id: 'cli' }),
    tokens: () => kept.tokens,
    saveTokens: (tokens: object) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier: string) => void (kept.verifier = verifier),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: (discovery: object) => void (kept.discovery = discovery),
    redirectToAuthorization: (url: URL) => browse(url.href, 'ada'),
  };
  return { kept, options: { authProvider, fetch: throughIngress } };
}

it('a 2.x client that is challenged up front signs its user in, and then finds what is internal', async () => {
  const { kept, options } = await hostOfPerson();
  const url = `${PUBLIC_URL}/mcp?login`;
  const { client, transport } = mcpClient('2.x at 2026-07-28', url, options);
  await expect(client.connect(transport)).rejects.toThrow(/unauthorized/i);
  await transport.finishAuth(kept.reply);

  const signedIn = await connectMcp('2.x at 2026-07-28', url, options);
  const { structuredContent } = await signedIn.callTool({ name: 'search', arguments: { query: 'audit' } });
  expect(structuredContent.results).toMatchObject([{ id: 'skill:closed/audit' }]);
  expect(decodeJwt(kept.tokens.access_token)).toMatchObject({ aud: `${PUBLIC_URL}/mcp`, scope: 'catalog:read' });
});

it.each([
  ['1.x', '/mcp/'],
  ['1.x over SSE', '/sse'],
] as const)('an anonymous client %s steps up when a domain needs it', async (name, path) => {
  const { kept, options } = await hostOfPerson();
  const client = await connectMcp(name, PUBLIC_URL + path, options);
  const read = () => client.callTool({ name: 'get_domain', arguments: { org_id: 'closed' } });
  await expect(read()).rejects.toThrow(/unauthorized/i);
  await client.transport.finishAuth(kept.reply.get('code'));

  expect((await read()).structuredContent.total).toBe(1);
  expect(decodeJwt(kept.tokens.access_token).aud).toBe(PUBLIC_URL + path);
});

it("takes the MCP resource for an audience only where the issuer's entry names this registry", async () => {
  const token = await other.sign({ aud: `${PUBLIC_URL}/mcp` });
  const { status, headers } = await desk.call('POST', '/mcp', { token, json: rpc('ping') });
  const path = '/.well-known/oauth-protected-resource/mcp';
  expect(status).toBe(401);
  expect(headers['www-authenticate']).toContain(
    `error="invalid_token", scope="catalog:read", resource_metadata="${PUBLIC_URL}${path}"`,
  );
  expect((await desk.call('GET', path)).json.resource).toBe(`${PUBLIC_URL}/mcp`);
});
