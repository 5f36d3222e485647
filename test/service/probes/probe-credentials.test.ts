import { writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { OAuthClient } from '#outbound';
import { createAuthority, pemFile } from '../../support/certificates.js';
import { startProvider } from '../../support/oidc-provider.js';
import { listing, proberWith, type Script, speaking, startScripted } from '../../support/scripted-server.js';

const REFUSED = { status: 'up', reason: 'credentials_needed', open: false };
const modern = speaking('modern');

const accepting =
  (isGood: (authorization: string) => boolean): Script =>
  (seen, response) =>
    isGood(seen.headers.authorization ?? '') ? modern(seen, response) : response.writeHead(401).end();

describe('OAuth client credentials', () => {
  async function bound(script: Script, more: Partial<OAuthClient> = {}, issue?: Script) {
    let count = 0;
    const issuer = await startScripted(
      issue ?? ((_, response) => response.end(JSON.stringify({ access_token: `t${++count}`, expires_in: 3600 }))),
    );
    const server = await startScripted(script);
    const oauth = { token_url: issuer.url, client_id: 'desk', client_secret: 'a:b', ...more };
    return { issuer, server, probe: proberWith({ credentials: [{ org_id: 'team', origin: server.origin, oauth }] }) };
  }

  it('mark what only they could see, and leave the rest as everyone sees it', async () => {
    const inner = { 'tools/list': () => ({ tools: ['plan', 'apply'].map((name) => ({ name, inputSchema: {} })) }) };
    const { server, probe } = await bound((seen, response) =>
      speaking('legacy', seen.headers.authorization ? inner : listing('plan'))(seen, response),
    );
    const { open, offer } = await probe(server.url);
    expect(open).toBe(true);
    expect(offer!.tools.map(({ name, guarded, description }) => [name, guarded, description])).toEqual([
      ['apply', true, undefined],
      ['plan', undefined, 'Does plan.'],
    ]);
    const endings = server.requests.filter(({ verb }) => verb === 'DELETE');
    expect(endings.map(({ headers }) => headers.authorization)).toEqual([undefined, 'Bearer t1']);
  });

  it('keep a token, and renew it once after a 401', async () => {
    let good = 'Bearer t1';
    const { issuer, server, probe } = await bound(accepting((header) => header === good));
    await Promise.all([probe(server.url), probe(server.url)]);
    expect(await probe(server.url)).toMatchObject({ open: false, offer: { tools: [{ guarded: true }] } });
    expect(issuer.requests).toMatchObject([{ headers: { authorization: `Basic ${btoa('desk:a%3Ab')}` } }]);
    expect(new URLSearchParams(issuer.requests[0].body).get('resource')).toBe(server.url);

    good = 'Bearer t2';
    expect((await probe(server.url)).offer).toBeDefined();
    good = 'none';
    expect(await probe(server.url)).toMatchObject(REFUSED);
    expect(issuer.requests).toHaveLength(3);
  });

  it('send the configured form, with the secret that the file holds now', async () => {
    const client_secret_file = pemFile('first\n');
    const more = { client_secret_file, client_auth: 'post', resource: false, audience: 'api', scope: 'a b' } as const;
    const { issuer, server, probe } = await bound(
      accepting(() => false),
      more,
    );
    await probe(server.url);
    writeFileSync(client_secret_file, 'second');
    await probe(server.url);
    expect(issuer.requests.at(-1)!.body).toBe(
      'grant_type=client_credentials&scope=a+b&audience=api&client_id=desk&client_secret=second',
    );
  });

  it('are never used for another domain, origin or fallback', async () => {
    const { issuer, server, probe } = await bound(accepting(Boolean));
    const other = await startScripted(accepting(Boolean));
    expect(await probe(server.url, { orgId: 'other' })).toMatchObject(REFUSED);
    expect(await probe(other.url)).toMatchObject(REFUSED);
    server.stop();
    expect(await probe(server.url, { fallbacks: [other.url] })).toMatchObject(REFUSED);
    expect(issuer.sockets).toEqual([]);
  });

  it('do not follow a token endpoint elsewhere, and report no shrunken offer', async () => {
    const other = await startScripted(modern);
    const { server, probe } = await bound(modern, {}, (_, out) => out.writeHead(307, { location: other.url }).end());
    const result = await probe(server.url);
    expect(result).toMatchObject({ ...REFUSED, open: true, detail: expect.stringContaining('token endpoint') });
    expect(result.offer).toBeUndefined();
    expect(other.sockets).toEqual([]);
  });

  it('do not make a dead server look up when no token can be had', async () => {
    const { server, probe } = await bound(
      (_, out) => out.destroy(),
      {},
      (_, out) => out.writeHead(503).end(),
    );
    const detail = expect.stringContaining('token endpoint');
    expect(await probe(server.url)).toMatchObject({ status: 'down', reason: 'connection_closed', detail });
  });

  it('work with a real issuer', async () => {
    const provider = await startProvider();
    onTestFinished(() => provider.stop());
    const client = { token_url: `${provider.url}/token`, client_id: 'robot', client_secret: 'secret-of-the-robot' };
    const { server, probe } = await bound(
      accepting((header) => header.startsWith('Bearer eyJ')),
      client,
    );
    expect((await probe(server.url)).offer?.tools).toHaveLength(1);
  });
});

describe.each(['TLSv1.2', 'TLSv1.3'] as const)('a client certificate over %s', (maxVersion) => {
  it('is shown only where it is bound, and is read again when it changes', async () => {
    const [authority, stranger] = [await createAuthority(), await createAuthority()];
    const own = await authority.issue({ names: ['127.0.0.1'] });
    const tls = { ...own, ca: authority.cert, requestCert: true, maxVersion };
    const [server, other] = [await startScripted(modern, { tls }), await startScripted(modern, { tls })];
    const first = await stranger.issue({ names: ['desk.test'] });
    const certificate = { cert_file: first.certFile, key_file: first.keyFile };
    const caFile = pemFile(stranger.cert);
    const probe = proberWith({ caFile, credentials: [{ org_id: 'team', origin: server.origin, certificate }] });
    await probe(server.url);
    writeFileSync(caFile, stranger.cert + authority.cert);
    expect(await probe(server.url)).toMatchObject(REFUSED);

    const second = await authority.issue({ names: ['desk.test'] });
    writeFileSync(first.certFile, second.cert);
    writeFileSync(first.keyFile, second.key);
    const listed = { status: 'up', open: false, offer: { tools: [{ name: 'plan', guarded: true }] } };
    expect(await probe(server.url)).toMatchObject(listed);
    writeFileSync(first.keyFile, 'torn');
    expect(await probe(server.url)).toMatchObject(listed);

    expect(await probe(server.url, { orgId: 'other' })).toMatchObject(REFUSED);
    expect(await probe(other.url)).toMatchObject(REFUSED);
  });
});
