import { expect, it } from 'vitest';
import { agentCapabilities, generatePrivateKey, KEYS_PATH, readSigningKey, signDocument } from '#formats';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { dnsServer } from '../../../../../test/support/dns-server.js';

const { path: PATH } = agentCapabilities;
const BODY = '{"org_id":"pay","description":"Genuine"}';
const [KEY, OTHER_KEY] = [readSigningKey(generatePrivateKey()), readSigningKey(generatePrivateKey())];

/** A bucket with a document, its signature and the signer's key. */
async function bucket({ key = KEY, body = BODY, age = 0, hosts = ['127.0.0.1'], path = PATH, signed = true } = {}) {
  const signature = await signDocument(BODY, { iat: Math.floor(Date.now() / 1000) - age, org_id: 'pay', hosts }, key);
  const files = { [path]: body, [`${path}.jws`]: signed && signature, [KEYS_PATH]: `{"keys":[${jwkOf(key)}]}` };
  return recordingServer((response, { url }) => response.writeHead(files[url] ? 200 : 404).end(files[url] || ''));
}
const jwkOf = (key: typeof KEY) => JSON.stringify(key.publicKey);
const discover = (line: string, env = {}) => workspace({ 'key.json': jwkOf(KEY) }, env).cli(`discover ${line}`);

it('says which key it trusted, and why', async () => {
  const { url } = await bucket({ age: 3 * 86_400 });
  const { stdout, stderr } = await discover(`${url} --max-age 4d`);
  expect(stdout).toContain('Genuine');
  expect(stderr).toContain(`${KEY.publicKey.kid} is trusted because the team's own host lists it`);
  expect((await discover(`${url} --key key.json --max-age 4d --json`)).json()).toMatchObject({
    org_id: 'pay',
    verification: { key_id: KEY.publicKey.kid, key_source: 'key.json' },
  });
});

it.each([
  [{ body: BODY.replace('}', ',"contact":"x"}') }, 'signature_invalid'],
  [{ key: OTHER_KEY }, 'unknown_key'],
  [{ age: 7200 }, 'too_old'],
  [{ hosts: ['other.test'] }, 'wrong_host'],
  [{ signed: false }, 'signature_missing'],
])('prints no document, and the cause: case %#', async (fault, code) => {
  const result = await discover(`${(await bucket(fault)).url} --verify --key key.json --max-age 1h --json`);
  expect([result.code, result.json().code, result.stdout.includes('Genuine')]).toEqual([1, code, false]);
});

it("takes a copy's keys from the team's host or the registry, and never from the copy", async () => {
  const team = await bucket();
  const [honest, forged] = [await bucket({ path: '/pay.json' }), await bucket({ path: '/pay.json', key: OTHER_KEY })];
  expect((await discover(`${honest.url}/pay.json --as-host ${team.url}`)).code).toBe(0);
  expect((await discover(`${forged.url}/pay.json --as-host ${team.url} --json`)).json().code).toBe('unknown_key');
  expect((await discover(`${forged.url}/pay.json --verify`)).code).toBe(2);
  const viaRegistry = await discover(`${honest.url}/pay.json --as-host 127.0.0.1`, { FRONTDESK_URL: team.url });
  expect(viaRegistry.stderr).toContain('because the configured registry lists it');
  expect([...honest.requests, ...forged.requests].map(({ url }) => url)).not.toContain(KEYS_PATH);
});

it('treats an address from DNS as a copy', async () => {
  const copy = await bucket({ hosts: ['pay.test'], key: OTHER_KEY });
  const team = await bucket();
  const { cli } = workspace({ 'library.yaml': 'org_id: pay\nhost: pay.test\nvisibility: public' });
  const zone = (await cli(`dns --url ${copy.url}`)).stdout.replace('/domains/pay', '');
  const { address } = await dnsServer(`${zone}pay.test. 1 IN A 127.0.0.1`);
  const result = await discover(`http://pay.test:${team.port} --dns --dns-server ${address} --verify --json`);
  expect(result.json()).toMatchObject({ code: 'unknown_key', detail: expect.stringContaining('pay.test') });
});

it('refuses a key file that is missing or holds no key', async () => {
  const { url } = await bucket();
  const { cli } = workspace({ 'empty.pem': '' });
  for (const file of ['gone.pem', 'empty.pem']) {
    expect(await cli(`discover ${url} --key ${file}`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(file),
    });
  }
});
