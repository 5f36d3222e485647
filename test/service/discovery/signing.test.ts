import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, assert, beforeAll, describe, expect, it, vi } from 'vitest';
import { KEYS_PATH, readPublicKeys, SIGNATURE_PATH, verifyDocument } from '#formats';
import { KeyRing } from '../../../apps/registry/src/discovery/signing/key-ring.js';
import { CatalogStore } from '../../../apps/registry/src/state/catalog/catalog-store.js';
import { CopiedDomain } from '../../../apps/registry/src/state/catalog/copied-domain.js';
import { ChangeFollower } from '../../../apps/registry/src/state/change-log/change-follower.js';
import { SnapshotFile } from '../../../apps/registry/src/state/replica/snapshot-file.js';
import { recordingServer, workspace } from '../../support/cli.js';
import { createDatabase, type TestDatabase } from '../../support/database.js';
import { ADMIN_TOKEN, type Desk, DOCUMENT, startDesk } from '../../support/desk.js';
import { send } from '../../support/http.js';
import { eventually } from '../../support/processes.js';
import { query } from '../../support/sql.js';
import { startProxy } from '../../support/tcp-proxy.js';

const HOUR_MS = 3_600_000;
const host = 'shop.test';
const WANT = { 'want-signature': '1' };
const skills = [{ name: 'refund' }, { name: 'fraud', visibility: 'internal' }];
const folder = mkdtempSync(join(tmpdir(), 'frontdesk-signing-'));

let database: TestDatabase;
let proxy: Awaited<ReturnType<typeof startProxy>>;
let desk: Desk;
let second: Desk;

const startSecond = () =>
  startDesk({ DATABASE_URL: proxy.url, FRONTDESK_DATA_DIR: folder, FRONTDESK_PUBLIC_URL: 'https://desk.test' });
const sync = () => Promise.all([desk, second].map(({ app }) => app.get(ChangeFollower).catchUp()));
const get = (path: string, options = {}, from = desk) => from.call('GET', path, { host, ...options });
const published = async (from = desk) => readPublicKeys((await get(KEYS_PATH, {}, from)).text);
const frontdesk = (line: string) =>
  workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN }).cli(`key ${line}`);
const states = async (line = 'list') => (await frontdesk(`${line} --json`)).json().keys.map(({ state }) => state);

async function verified(changes = {}, from = desk) {
  const [{ bytes }, { text }] = [await get(DOCUMENT, {}, from), await get(SIGNATURE_PATH, {}, from)];
  return verifyDocument({
    body: bytes,
    signature: text,
    keys: await published(from),
    host,
    now: new Date(),
    ...changes,
  });
}

/** To the middle of an hour, so that no test sees the hour turn. */
function advance(hours: number) {
  vi.useFakeTimers({
    toFake: ['Date'],
    shouldAdvanceTime: true,
    now: (Math.floor(Date.now() / HOUR_MS) + hours + 0.5) * HOUR_MS,
  });
}

beforeAll(async () => {
  database = await createDatabase();
  proxy = await startProxy(database.url);
  const env = { DATABASE_URL: database.url, FRONTDESK_PUBLIC_URL: 'https://desk.test' };
  [desk, second] = await Promise.all([startDesk(env), startSecond()]);
  await desk.publish('shop', { hosts: [host], visibility: 'public', skills });
  await desk.publish('quiet', { hosts: ['quiet.test'], skills });
  advance(1);
});
afterEach(() => void proxy.restore());
afterAll(async () => {
  vi.useRealTimers();
  await Promise.all([desk.stop(), second.stop()]);
  proxy.close();
  await database.drop();
  rmSync(folder, { recursive: true });
});

describe("a registry's signature", () => {
  beforeAll(sync);

  it('is the same on replicas that started together, by a key that left no trace in the logs', async () => {
    expect(await query(database.url, 'SELECT id FROM signing_keys')).toEqual([{ id: (await verified()).keyId }]);
    expect((await get(SIGNATURE_PATH, {}, second)).text).toBe((await get(SIGNATURE_PATH)).text);
    const traces =
      "SELECT 1 FROM changes WHERE type LIKE 'key%' UNION SELECT 1 FROM audit_events WHERE action LIKE 'key%'";
    expect(await query(database.url, traces)).toEqual([]);
  });

  it('vouches for a copy on another server', async () => {
    const files = { [DOCUMENT]: (await get(DOCUMENT)).bytes, [SIGNATURE_PATH]: (await get(SIGNATURE_PATH)).bytes };
    const { url } = await recordingServer((response, request) => response.end(files[request.url]));
    const copy = { body: (await send(url + DOCUMENT)).bytes, signature: (await send(url + SIGNATURE_PATH)).text };
    expect(await verified(copy)).toMatchObject({ orgId: 'shop', hosts: [host] });
    expect(await verified({ ...copy, host: 'desk.test', orgId: 'shop' })).toMatchObject({ orgId: 'shop' });
    await expect(verified({ ...copy, host: 'quiet.test' })).rejects.toMatchObject({ code: 'wrong_host' });
  });

  it("covers one audience's bytes of one revision", async () => {
    const own = { token: ADMIN_TOKEN };
    const [body, { text: signature, headers }] = [(await get(DOCUMENT, own)).bytes, await get(SIGNATURE_PATH, own)];
    expect([(await verified({ body, signature })).orgId, headers['cache-control']]).toEqual([
      'shop',
      'private, no-cache',
    ]);
    await expect(verified({ body })).rejects.toMatchObject({ code: 'signature_invalid' });

    const before = (await get(SIGNATURE_PATH)).text;
    await desk.publish('shop', { hosts: [host], visibility: 'public', skills, description: 'Sells' });
    expect((await verified()).orgId).toBe('shop');
    await expect(verified({ signature: before })).rejects.toMatchObject({ code: 'signature_invalid' });
  });

  it('comes in a header on request, with the same document, and on its 304', async () => {
    const [plain, signature] = [await get(DOCUMENT), (await get(`/domains/shop${SIGNATURE_PATH}`)).text];
    const signed = await get(DOCUMENT, { headers: WANT });
    const unchanged = await get(DOCUMENT, { headers: { ...WANT, 'if-none-match': plain.headers.etag } });
    const head = await desk.call('HEAD', DOCUMENT, { host, headers: WANT });
    expect([signed.bytes, unchanged.status]).toEqual([plain.bytes, 304]);
    for (const { headers } of [signed, unchanged, head]) {
      expect(headers).toMatchObject({ 'x-jws-signature': signature, etag: plain.headers.etag });
      expect(headers['access-control-expose-headers']).toMatch(/x-jws-signature.*ETag/);
    }
    expect(plain.headers.vary).toContain('Want-Signature');
    expect((await get(DOCUMENT)).headers).not.toHaveProperty('x-jws-signature');
  });

  it.each([SIGNATURE_PATH, KEYS_PATH])('refuses %s to whoever is refused the document', async (path) => {
    for (const options of [
      { host: 'quiet.test' },
      { host: 'quiet.test', token: await desk.token([]) },
      { host: 'no.test' },
    ]) {
      const [refusal, expected] = [(await get(path, options)).json, (await get(DOCUMENT, options)).json];
      expect({ ...refusal, request_id: '' }).toEqual({ ...expected, request_id: '' });
    }
    expect((await get(`/domains/quiet${path}`, { token: ADMIN_TOKEN })).status).toBe(200);
    expect((await get(`/domains/%2F${path}`)).status).toBe(404);
  });

  it("is not given for the index, though the registry's host has the keys", async () => {
    const own = { host: 'desk.test', headers: WANT };
    expect((await get(SIGNATURE_PATH, own)).status).toBe(404);
    expect((await get(DOCUMENT, own)).headers).not.toHaveProperty('x-jws-signature');
    expect((await get(KEYS_PATH, own)).json).toEqual(await published());
  });

  it("is not given for a peer's domain, which looks like none to those who cannot see it", async () => {
    const origin = { peer: 'far', url: 'https://far.test', changed_at: new Date().toISOString(), stale: false };
    const copy = new CopiedDomain(
      { format: 1, org_id: 'far', hosts: [], visibility: 'public', entries: [] },
      { origin, home: origin.url, guard: { visibility: 'internal' } },
    );
    desk.app.get(CatalogStore).replaceCopies(['far'], [copy]);
    const own = { token: ADMIN_TOKEN, headers: WANT };
    const { status, headers } = await get(`/domains/far${DOCUMENT}`, own);
    expect([status, headers['x-jws-signature']]).toEqual([200, undefined]);
    expect((await get(`/domains/far${SIGNATURE_PATH}`, own)).status).toBe(404);
    for (const path of [DOCUMENT, SIGNATURE_PATH, KEYS_PATH])
      expect((await get(`/domains/far${path}`)).json.detail).toBe((await get(`/domains/none${path}`)).json.detail);
  });

  it('is renewed, but not by a replica that is cut off', async () => {
    await sync();
    proxy.cut();
    await second.app
      .get(ChangeFollower)
      .catchUp()
      .catch(() => {});
    advance(25);
    await desk.app.get(ChangeFollower).catchUp();
    expect(Date.now() - (await verified()).signedAt.getTime()).toBeLessThan(HOUR_MS);
    await expect(verified({}, second)).rejects.toMatchObject({ code: 'too_old' });
  });

  it('cannot be made from a snapshot, which has only the public keys', async () => {
    await eventually(sync);
    vi.useRealTimers();
    await sync();
    await second.stop();
    const [{ private_key }] = await query(database.url, 'SELECT private_key FROM signing_keys');
    const kept =
      JSON.stringify(await new SnapshotFile(folder, proxy.url).read()) + desk.logs.join() + second.logs.join();
    expect(kept).toContain((await published()).keys[0].x);
    for (const secret of [private_key.split('\n')[1], 'privateKey']) expect(kept).not.toContain(secret);

    proxy.cut();
    second = await startSecond();
    const document = await get(DOCUMENT, { headers: WANT }, second);
    expect([document.status, document.headers['x-jws-signature']]).toEqual([200, undefined]);
    expect((await get(SIGNATURE_PATH, {}, second)).status).toBe(503);
    expect(await published(second)).toEqual(await published());
    proxy.restore();
    await eventually(sync);
    expect((await verified({}, second)).orgId).toBe('shop');
  });
});

describe('frontdesk key', () => {
  it('publishes a new key before it signs, and the old one after', async () => {
    const old = await published();
    expect(await states('rotate --after 2h --keep 1d')).toEqual(['signing', 'next']);
    expect((await frontdesk('rotate --json')).json().code).toBe('wrong_state');
    const both = readPublicKeys((await frontdesk('export')).stdout);
    expect([both.keys.length, (await verified({ keys: old })).keyId]).toEqual([2, old.keys[0].kid]);

    advance(3);
    await sync();
    expect([await states(), await published(second)]).toEqual([['previous', 'signing'], both]);
    expect((await verified({ keys: both }, second)).keyId).toBe(both.keys[1].kid);
    await expect(verified({ keys: old })).rejects.toMatchObject({ code: 'unknown_key' });
    advance(25);
    expect((await published()).keys).toEqual([both.keys[1]]);
  });

  it('withdraws a key at once, and always leaves one that signs', async () => {
    await sync();
    const signature = (await get(SIGNATURE_PATH)).text;
    expect(await states(`retire ${(await verified()).keyId}`)).toEqual(['signing']);
    await expect(verified({ signature })).rejects.toMatchObject({ code: 'unknown_key' });

    const [, cancelled] = (await desk.admin('POST', '/v1/keys/rotate')).json.keys;
    const [signer] = (await frontdesk(`retire ${cancelled.id} --json`)).json().keys;
    expect(signer).not.toHaveProperty('published_until');

    await frontdesk('rotate --after 0');
    const [, current, next] = (await frontdesk('rotate --json')).json().keys;
    expect(await states(`retire ${current.id}`)).toEqual(['previous', 'signing']);
    expect((await verified()).keyId).toBe(next.id);
    expect((await frontdesk(`retire ${current.id} --json`)).json().code).toBe('key_not_found');
  });

  it('keeps at most ten keys', async () => {
    const rotate = () => desk.admin('POST', '/v1/keys/rotate', { json: { after_seconds: 0 } });
    for (let count = (await states()).length; count < 10; count++) {
      vi.setSystemTime(Date.now() + 1000);
      assert.equal((await rotate()).status, 201);
    }
    expect((await rotate()).json.code).toBe('too_many');
    advance(8 * 24);
    await rotate();
    expect(await query(database.url, 'SELECT id FROM signing_keys')).toHaveLength(2);
  });

  it('makes a key again if an import brings none that works', async () => {
    await query(database.url, "UPDATE signing_keys SET private_key = 'redacted'");
    await desk.app.get(KeyRing).loadAll();
    await sync();
    expect([(await verified()).orgId, await states()]).toEqual(['shop', ['signing']]);
  });
});

describe('a static site', () => {
  const LIBRARY = { 'library.yaml': JSON.stringify({ org_id: 'shop', visibility: 'public', skills }) };
  const COMPILE = `compile --out site --host ${host}`;

  it('is signed for 30 days or as asked, until a run without a key', async () => {
    const { cli, cwd, read } = workspace(LIBRARY);
    const keys = readPublicKeys((await cli('key generate key.pem')).stdout);
    expect(statSync(join(cwd, 'key.pem')).mode & 0o777).toBe(0o600);
    const inDays = (days: number) =>
      verifyDocument({
        body: Buffer.from(read(`site${DOCUMENT}`)),
        signature: read(`site${SIGNATURE_PATH}`),
        keys,
        host,
        now: new Date(Date.now() + days * 24 * HOUR_MS),
      }).then(
        ({ orgId }) => orgId,
        ({ code }) => code,
      );

    await cli(`${COMPILE} --sign-key key.pem`);
    expect([await inDays(29), await inDays(31)]).toEqual(['shop', 'too_old']);
    expect(JSON.parse(read(`site${KEYS_PATH}`))).toEqual(keys);
    await cli(`${COMPILE} --sign-for 2d`, { env: { FRONTDESK_SIGN_KEY: read('key.pem') } });
    expect([await inDays(1), await inDays(3)]).toEqual(['shop', 'too_old']);
    await cli(COMPILE);
    expect([DOCUMENT, SIGNATURE_PATH, KEYS_PATH].filter((path) => existsSync(join(cwd, 'site', path)))).toEqual([
      DOCUMENT,
    ]);
  });

  it.each([
    ['key generate key.pem', 'key.pem: a file is in the way'],
    [`${COMPILE} --sign-key library.yaml`, 'Cannot sign with library.yaml'],
    [`${COMPILE} --sign-for 1d`, 'needs --sign-key'],
    ['compile --out site --sign-key key.pem', 'Give it with --host'],
    ['compile --sign-key key.pem', 'needs --out'],
  ])('refuses "%s"', async (line, message) => {
    const { cli, cwd } = workspace(LIBRARY);
    await cli('key generate key.pem');
    const { code, stderr } = await cli(line);
    expect([code > 0, stderr, existsSync(join(cwd, 'site'))]).toEqual([true, expect.stringContaining(message), false]);
  });
});
