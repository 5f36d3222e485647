import { beforeAll, describe, expect, it } from 'vitest';
import { DOCUMENT, sharedDesk, startDesk } from '../../support/desk.js';
import { offering, skillNames } from '../../support/manifests.js';
import { query } from '../../support/sql.js';

const desk = await sharedDesk();

const liveSkills = async (orgId: string) => skillNames((await desk.document(orgId)).json);
const history = async (orgId: string, search = '') =>
  (await desk.admin('GET', `/v1/domains/${orgId}/revisions${search}`)).json;

describe('a publish', () => {
  it('records its author, commit and digest, and is served at once', async () => {
    await desk.admin('PUT', '/v1/domains/billing');
    const token = await desk.token(['publish:billing'], { name: 'billing-ci' });
    const reply = await desk.publish('billing', offering('refunds'), { token, query: 'commit=abc1234' });
    expect([reply.status, reply.headers.etag]).toEqual([201, '"1"']);
    expect(reply.json).toMatchObject({ revision: 1, counts: { public: 1, internal: 0, restricted: 0, private: 0 } });
    expect(await liveSkills('billing')).toEqual(['refunds']);
    expect((await history('billing')).revisions).toMatchObject([
      { revision: 1, commit: 'abc1234', digest: reply.json.digest, author: expect.stringContaining('billing-ci') },
    ]);
  });

  it('changes nothing when the content is the same, however it is written', async () => {
    await desk.publish('same', offering('a'));
    const { etag } = (await desk.document('same')).headers;
    const reply = await desk.publish('same', '# again\nskills:\n  a: { description: Does a. }\nvisibility: Public\n');
    expect([reply.status, reply.json.revision]).toEqual([200, 1]);
    expect((await desk.document('same')).headers.etag).toBe(etag);
  });

  it('cannot be altered afterwards', async () => {
    await desk.publish('fixed', offering('a'));
    await expect(query(desk.databaseUrl, "UPDATE revisions SET author = 'x'")).rejects.toThrow('immutable');
  });

  it('takes hosts and the default visibility from the query', async () => {
    await desk.publish('stock', 'library:\n  skills: [{ name: a }]', {
      query: 'host=Stock.Internal&visibility=public',
    });
    expect(skillNames((await desk.call('GET', DOCUMENT, { host: 'stock.internal' })).json)).toEqual(['a']);
  });

  it('gets consecutive numbers when many arrive at two replicas at once', async () => {
    const other = await startDesk({ DATABASE_URL: desk.databaseUrl });
    const names = Array.from({ length: 30 }, (_, index) => `skill-${index}`);
    const replies = await Promise.all(
      names.map((name, index) => (index % 2 ? desk : other).publish('race', offering(name))),
    );
    const numbers = replies.map((reply) => reply.json.revision);
    expect(numbers.toSorted((a, b) => a - b)).toEqual(names.map((_, index) => index + 1));
    for (const replica of [desk, other]) {
      await expect
        .poll(async () => skillNames((await replica.document('race')).json))
        .toEqual([names[numbers.indexOf(30)]]);
    }
    expect((await other.document('race')).headers.etag).toBe((await desk.document('race')).headers.etag);
    await other.stop();
  });
});

describe('If-Match', () => {
  const publish = (skill: string, tag: string) =>
    desk.publish('guarded', offering(skill), { headers: { 'if-match': tag } });

  it('lets exactly one of several writers through', async () => {
    expect((await publish('a', '*')).status).toBe(412);
    expect((await publish('a', '"0"')).status).toBe(201);
    const replies = await Promise.all(['b', 'c', 'd'].map((skill) => publish(skill, '"1"')));
    expect(replies.map((reply) => reply.status).toSorted((a, b) => a - b)).toEqual([201, 412, 412]);
    expect((await publish('e', 'nonsense')).json.code).toBe('revision_mismatch');
    expect((await publish('e', (await desk.document('guarded')).headers.etag)).json.revision).toBe(3);
  });
});

describe('a slow CI job', () => {
  const commit = (id: string, minute: number, more = '') => ({
    query: `commit=${id}&committed_at=2026-01-05T09:0${minute}:00Z${more}`,
  });

  it('cannot overwrite a newer commit unless forced', async () => {
    await desk.publish('slow', offering('new'), commit('bbbbbbb', 2));
    const refused = await desk.publish('slow', offering('old'), commit('aaaaaaa', 1));
    expect([refused.status, refused.json.code]).toEqual([409, 'stale_commit']);
    expect(await liveSkills('slow')).toEqual(['new']);
    expect((await desk.publish('slow', offering('old'), commit('aaaaaaa', 1, '&force'))).status).toBe(201);
  });

  it('cannot overwrite a newer commit that changed nothing', async () => {
    await desk.publish('revert', offering('a'), commit('aaaaaaa', 1));
    await desk.publish('revert', offering('a'), commit('ccccccc', 3));
    expect((await desk.publish('revert', offering('b'), commit('bbbbbbb', 2))).json.code).toBe('stale_commit');
  });

  it('is ordered by ancestry before time', async () => {
    await desk.publish('skew', offering('a'), commit('aaaaaaa', 5));
    expect((await desk.publish('skew', offering('b'), commit('bbbbbbb', 1, '&ancestor=aaaaaaa'))).status).toBe(201);
    expect((await desk.publish('skew', offering('a'), commit('aaaaaaa000', 5))).json.code).toBe('stale_commit');
  });
});

describe('history', () => {
  beforeAll(async () => {
    for (const skills of [['a'], ['a', 'b'], ['b', 'c']]) await desk.publish('past', offering(...skills));
  });

  it('pages from the newest revision back', async () => {
    const first = await history('past', '?limit=2');
    const second = await history('past', `?limit=2&cursor=${first.next_cursor}`);
    expect([...first.revisions, ...second.revisions].map((item) => item.revision)).toEqual([3, 2, 1]);
    expect(second.next_cursor).toBeUndefined();
  });

  it('compares any two revisions', async () => {
    const compare = async (search: string) => (await desk.admin('GET', `/v1/domains/past/diff?${search}`)).json;
    expect(await compare('from=1&to=2')).toMatchObject({
      breaking: false,
      changes: [{ type: 'added', subject: 'skill:b' }],
    });
    expect(await compare('from=2&to=1')).toMatchObject({
      breaking: true,
      changes: [{ type: 'removed', subject: 'skill:b' }],
    });
    expect(await compare('')).toMatchObject({ from: 2, to: 3 });
    expect((await compare('from=1&to=9')).code).toBe('revision_not_found');
  });

  it('previews an upload, and refuses a breaking one on request, without storing it', async () => {
    const preview = await desk.admin('POST', '/v1/domains/past/diff', { body: JSON.stringify(offering('b')) });
    expect(preview.json).toMatchObject({ from: 3, breaking: true, changes: [{ subject: 'skill:c' }] });
    expect((await desk.publish('past', offering('b'), { query: 'fail_on_breaking' })).json.code).toBe(
      'breaking_change',
    );
    expect(await liveSkills('past')).toEqual(['b', 'c']);
  });

  it('rolls back as a new revision', async () => {
    const reply = await desk.admin('POST', '/v1/domains/past/rollback', { json: { revision: 1 } });
    expect([reply.status, reply.json.revision]).toEqual([201, 4]);
    expect(await liveSkills('past')).toEqual(['a']);
    const { revisions } = await history('past');
    expect(revisions[0]).toMatchObject({ rollback_of: 1, digest: revisions[3].digest });
  });
});

describe("another domain's requires", () => {
  const needing = (target: string, visibility = 'public') => ({
    visibility,
    skills: [{ name: 'user', requires: [target] }],
  });

  it('blocks a publish, a rollback and a retirement that would strand it', async () => {
    await desk.publish('base', offering('spare'));
    await desk.publish('base', offering('spare', 'core'));
    expect((await desk.publish('top', needing('skill:base/core'))).json.warnings).toEqual([]);

    for (const refused of [
      await desk.publish('base', offering('spare')),
      await desk.admin('POST', '/v1/domains/base/rollback', { json: { revision: 1 } }),
      await desk.admin('DELETE', '/v1/domains/base'),
    ]) {
      expect(refused.status).toBe(409);
      expect(refused.json.stranded).toEqual([{ requires: 'skill:core', org_id: 'top', entry: 'skill:user' }]);
    }
    expect((await desk.publish('base', offering('core'))).status).toBe(201);
    expect((await desk.publish('base', offering('x'), { query: 'allow_breaking=true' })).status).toBe(201);
  });

  it('stops blocking once it is gone', async () => {
    await desk.publish('lower', offering('core'));
    await desk.publish('upper', needing('skill:lower/core'));
    await desk.publish('upper', offering('alone'));
    expect((await desk.publish('lower', offering('x'))).status).toBe(201);
  });

  it('is not named to a publisher who cannot see it', async () => {
    await desk.publish('supplier', offering('core'));
    await desk.publish('covert', needing('skill:supplier/core', 'internal'));
    const refused = await desk.publish('supplier', offering('x'), { token: await desk.token(['publish:supplier']) });
    expect(refused.json.stranded).toEqual([{ requires: 'skill:core' }]);
    expect(refused.text).not.toContain('covert');
  });

  it('gets a warning on its line when it names nothing', async () => {
    const { json } = await desk.publish('hopeful', 'skills:\n  - name: a\n    requires: [skill:nobody/thing]\n');
    expect(json.warnings).toMatchObject([{ line: 3, message: expect.stringContaining('skill:nobody/thing') }]);
  });
});
