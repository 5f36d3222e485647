import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { BUNDLE_MEDIA_TYPE, digestOf, LIMITS, toBundle } from '#manifest';
import { Retention } from '../../../apps/registry/src/operations/retention/retention.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { example, publishHosted, withBlobs } from '../../support/hosted.js';
import { eventually } from '../../support/processes.js';
import { query } from '../../support/sql.js';

let desk: Desk;
beforeAll(async () => void (desk = await startDesk({ FRONTDESK_REVISIONS_KEPT: '2' })));
afterAll(() => desk.stop());

const headers = { 'content-type': BUNDLE_MEDIA_TYPE };
const manual = (orgId: string) => `org_id: ${orgId}\nvisibility: public\ndocs: [{ name: manual }]`;
const pages = (word: string) => ({
  'doc:manual': {
    'index.md': '# Home\n',
    'zones.md': `# Zones\n\n## Moving one\n\n${'Wait. '.repeat(60)}Then ${word} it.\n`,
  },
});
const found = async (from: Desk, q: string) =>
  (await from.call('GET', `/v1/search?q=${encodeURIComponent(q)}`)).json.results;
const stored = async (orgId: string) =>
  (await query(desk.databaseUrl, `SELECT bytes FROM files WHERE org_id = '${orgId}'`)).map(({ bytes }) =>
    String(bytes),
  );

it('finds a section by its text, with a snippet, until the text changes', async () => {
  await publishHosted(desk, manual('dns'), pages('delegate'));
  expect(await found(desk, 'delegate org:dns')).toMatchObject([
    { id: 'section:dns/manual/zones.md#moving-one', entry: 'manual', page: 'Zones', snippet: '…Then delegate it.' },
  ]);

  await publishHosted(desk, manual('dns'), pages('transfer'));
  expect(await found(desk, 'delegate org:dns')).toEqual([]);

  await desk.admin('POST', '/v1/domains/dns/rollback', { json: { revision: 1 } });
  expect(await found(desk, 'delegate org:dns')).toHaveLength(1);
});

it('takes a bundle that carries only the files that it asked for', async () => {
  await publishHosted(desk, manual('edits'), pages('one'));
  const { manifest, blobs } = withBlobs(manual('edits'), pages('two'));

  const { json } = await desk.admin('POST', '/v1/domains/edits/missing-files', {
    json: { digests: [...blobs.keys()] },
  });
  const needed = new Map([...blobs].filter(([digest]) => json.digests.includes(digest)));

  expect(needed.size).toBe(1);
  expect((await desk.publish('edits', toBundle(manifest, needed), { headers })).status).toBe(201);
  expect((await desk.publish('edits', toBundle(manifest), { headers })).json.created).toBe(false);
});

it("does not give a domain another's file for its digest", async () => {
  await publishHosted(desk, manual('owner'), pages('secretive'));
  const { manifest } = withBlobs(manual('copier'), pages('secretive'));

  expect((await desk.publish('copier', toBundle(manifest), { headers })).json.code).toBe('files_missing');
  expect((await desk.document('copier')).status).toBe(404);
});

it.each([
  ['a path that leaves its folder', { path: '../x.md' }, 'must be a relative path'],
  ['an absolute path', { path: '/x.md' }, 'must be a relative path'],
  ['a path into .git', { path: 'a/.Git/x.md' }, 'must be a relative path'],
  ['a Windows path', { path: 'C:x.md' }, 'must be a relative path'],
  ['a wrong size', { size: 1 }, 'Neither the bundle nor the registry has "index.md"'],
  ['a wrong digest', { digest: digestOf(Buffer.from('other')) }, 'Neither the bundle nor the registry'],
  ['two files of one name', { path: 'ZONES.md' }, 'where case does not count'],
  ['a file below a file', { path: 'zones.md/a.md' }, 'cannot be stored beside "zones.md"'],
  ['too many bytes', { size: LIMITS.bundleBytes }, '32 MiB'],
])('refuses %s, and stores nothing', async (_, edit, cause) => {
  const { manifest, blobs } = withBlobs(manual('liar'), pages('lie'));
  const bundle = JSON.parse(toBundle(manifest, blobs));
  Object.assign(bundle.files['doc:manual'][0], edit);

  expect((await desk.publish('liar', bundle, { headers })).json.detail).toContain(cause);
  expect(await stored('liar')).toEqual([]);
});

it('reports broken front matter at its place', async () => {
  const { json } = await publishHosted(desk, manual('broken'), {
    'doc:manual': { 'a.md': '---\ntitle: a\ntags: [b\n---\n' },
  });

  expect(json).toMatchObject({
    code: 'manifest_invalid',
    faults: [{ file: 'doc:manual/a.md', line: expect.any(Number) }],
  });
  expect(json.faults[0].line).toBeGreaterThan(2);
});

it('keeps a file as long as a revision names it', async () => {
  for (const word of ['first', 'second', 'third']) await publishHosted(desk, manual('swept'), pages(word));

  await desk.app.get(Retention).sweep();

  const ends = (await stored('swept')).map((text) => text.trim().split(' ').slice(-2).join(' '));
  expect(ends.toSorted()).toEqual(['# Home', 'second it.', 'third it.']);
});

it('carries files, byte for byte, to another replica and through an export', async () => {
  const [replica, copy] = await Promise.all([startDesk({ DATABASE_URL: desk.databaseUrl }), startDesk()]);
  onTestFinished(async () => void (await Promise.all([replica.stop(), copy.stop()])));
  const image = Buffer.from([0, 255, 13, 10, 92]);
  await publishHosted(desk, ...example('networking-core'));
  await publishHosted(desk, manual('moved'), {
    'doc:manual': { 'a.md': '\uFEFF# Caf\u00E9 \0 axolotl\r\n', 'b.png': image },
  });

  await copy.admin('POST', '/v1/import', { body: (await desk.admin('POST', '/v1/export')).bytes });

  for (const other of [replica, copy]) {
    await eventually(async () =>
      expect(await found(other, 'axolotl')).toMatchObject([{ id: 'page:moved/manual/a.md' }]),
    );
    expect((await other.call('GET', '/domains/moved/files/doc/manual/b.png')).bytes).toEqual(image);
  }
});
