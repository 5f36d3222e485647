import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { SignJWT } from 'jose';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { createAuthority, pemFile } from '../../support/certificates.js';
import { recordingServer } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { type Desk, deskForTest } from '../../support/desk.js';
import { newSigningKey, startProvider } from '../../support/oidc-provider.js';

afterEach(() => void vi.useRealTimers());

const key = newSigningKey();
const publicKey = { kty: key.kty, n: key.n, e: key.e, kid: key.kid };

function sign(iss: string, kid: string = key.kid) {
  const token = new SignJWT({ iss, sub: 'someone', aud: 'frontdesk' }).setExpirationTime('1h');
  return token.setProtectedHeader({ alg: 'RS256', kid }).sign(key);
}

function deskFor(...issuers: object[]) {
  return deskForTest(configured({ issuers: issuers.map((more) => ({ audiences: ['frontdesk'], ...more })) }));
}

async function realProvider() {
  const provider = await startProvider();
  onTestFinished(() => provider.stop());
  return provider;
}

const whoami = (desk: Desk, token: string) => desk.call('GET', '/v1/whoami', { token });
const statusOf = async (desk: Desk, token: string) => (await whoami(desk, token)).status;
const expectSoon = (desk: Desk, token: string, status: number) =>
  vi.waitFor(async () => expect(await statusOf(desk, token)).toBe(status), 30_000);

it("accepts a real issuer's client credentials, and a new key on its first use", async () => {
  const provider = await realProvider();
  const desk = await deskFor({ issuer: provider.url });
  const before = await provider.clientToken();
  expect((await whoami(desk, before)).json).toMatchObject({ id: `${provider.url}#robot`, scopes: ['catalog:read'] });

  provider.useKeys(newSigningKey(), provider.key);
  expect([await statusOf(desk, await provider.clientToken()), await statusOf(desk, before)]).toEqual([200, 200]);
});

it('stops accepting a token in use once its key is withdrawn', async () => {
  const provider = await realProvider();
  const desk = await deskFor({ issuer: provider.url, keys_refresh_seconds: 1 });
  const token = await provider.clientToken();
  expect(await statusOf(desk, token)).toBe(200);
  provider.useKeys(newSigningKey());
  await expectSoon(desk, token, 401);
});

it('serves from the last good keys through an outage', async () => {
  const provider = await realProvider();
  const desk = await deskFor({ issuer: provider.url, keys_refresh_seconds: 1 });
  await expectSoon(desk, await provider.clientToken(), 200);
  provider.isDown = true;
  await vi.waitFor(() => expect(desk.logs.join()).toContain('answered 503'), 30_000);
  expect(await statusOf(desk, await provider.clientToken())).toBe(200);
});

it('answers 503 once the keys are too old, even for a token in use, and recovers', async () => {
  const provider = await realProvider();
  const desk = await deskFor({ issuer: provider.url, keys_max_age_seconds: 2 });
  const token = await provider.clientToken();
  await expectSoon(desk, token, 200);
  provider.isDown = true;
  await expectSoon(desk, token, 503);
  expect(await whoami(desk, token)).toMatchObject({
    headers: { 'retry-after': '5' },
    json: { code: 'issuer_unavailable' },
  });
  provider.isDown = false;
  await expectSoon(desk, token, 200);
});

it('fetches once for a flood of unknown key ids', async () => {
  const provider = await realProvider();
  const desk = await deskFor({ issuer: provider.url });
  await expectSoon(desk, await provider.clientToken(), 200);
  const tokens = await Promise.all(Array.from({ length: 100 }, () => sign(provider.url, randomUUID())));
  vi.useFakeTimers({ toFake: ['Date'] });
  provider.paths.length = 0;

  const statuses = await Promise.all(tokens.slice(0, 50).map((token) => statusOf(desk, token)));
  for (const token of tokens.slice(50)) statuses.push(await statusOf(desk, token));
  expect(new Set(statuses)).toEqual(new Set([401]));
  expect(provider.paths.filter((path) => path === '/jwks')).toHaveLength(1);
});

it('starts without its issuers, and takes no keys from one that misbehaves', async () => {
  const server = await recordingServer((response, { url }) => {
    if (url === '/keys') return { keys: [null, { kty: 'oct', k: 'c2VjcmV0' }, publicKey] };
    if (url === '/moved') return response.writeHead(302, { location: '/keys' }).end();
    if (url === '/large') return { keys: [publicKey], padding: 'x'.repeat(2 ** 20) };
    if (url === '/html') return response.end('<html>');
    if (url === '/stalls') return void response.write('{');
    if (url.startsWith('/impostor')) return { issuer: server.url, jwks_uri: `${server.url}/keys` };
    return undefined;
  });
  const reasons = {
    moved: 'answered 302',
    large: 'larger than 1 MiB',
    html: 'not JSON',
    stalls: 'not complete by the deadline',
    silent: 'No answer came before the deadline',
    impostor: 'names another issuer',
  };
  const at = (name: string) => `${server.url}/${name}`;
  const names = ['keys', ...Object.keys(reasons)];
  const desk = await deskFor(
    ...names.map((name) => ({ issuer: at(name), jwks_uri: name === 'impostor' ? undefined : at(name) })),
  );

  const statuses = await Promise.all(names.map(async (name) => statusOf(desk, await sign(at(name)))));
  expect(statuses).toEqual([200, 503, 503, 503, 503, 503, 503]);
  for (const [name, reason] of Object.entries(reasons))
    expect(desk.logs.find((line) => line.includes(`"issuer":"${at(name)}"`))).toContain(reason);
});

it('fetches keys with a private CA and a token file that is replaced, as in Kubernetes', async () => {
  const authority = await createAuthority();
  const { cert, key: tlsKey } = await authority.issue({ names: ['127.0.0.1'] });
  const server = createServer({ cert, key: tlsKey }, ({ headers }, response) => {
    response
      .writeHead(headers.authorization === 'Bearer second' ? 200 : 401)
      .end(JSON.stringify({ keys: [publicKey] }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const cluster = { jwks_uri: `${url}/openid/v1/jwks`, token_file: pemFile('first\n'), workloads_only: true };
  const desk = await deskFor(
    { ...cluster, issuer: url, ca_file: authority.certFile },
    { ...cluster, issuer: `${url}/no-ca` },
  );

  expect(await statusOf(desk, await sign(url))).toBe(503);
  writeFileSync(cluster.token_file, 'second\n');
  await expectSoon(desk, await sign(url), 200);
  expect(await statusOf(desk, await sign(`${url}/no-ca`))).toBe(503);
});
