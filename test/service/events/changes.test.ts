import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { changePage } from '#client/schemas';
import { STREAMS_PER_CALLER } from '../../../apps/registry/src/platform/rate-limits/stream-quota.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { mcpTool, startMcpServer } from '../../support/mcp-server.js';
import { query } from '../../support/sql.js';

let desk: Desk;
beforeAll(async () => void (desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '3600' })));
afterAll(() => desk.stop());

const until = <T>(check: () => T) => vi.waitFor(check, 30_000);

async function page(search: string, token?: string, replica = desk) {
  const { json } = await replica.call('GET', `/v1/changes?${search}`, { token });
  expect(changePage.parse(json)).toEqual(json);
  return json;
}

async function told(orgId: string, type: string, token?: string) {
  const { changes } = await page(`org_id=${orgId}`, token);
  return changes.filter((event) => event.type === type).map(({ data: { org_id: _orgId, ...data } }) => data);
}

async function listen(search: string, { token = '', lastId = '', replica = desk } = {}) {
  const headers = {
    accept: 'text/event-stream',
    ...(token && { authorization: `Bearer ${token}` }),
    ...(lastId && { 'last-event-id': lastId }),
  };
  const request = get(`${replica.url}/v1/changes?${search}`, { headers });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  onTestFinished(() => void request.destroy());
  let text = '';
  response.on('data', (chunk) => (text += chunk)).on('error', () => {});
  const field = (name: string) => [...text.matchAll(new RegExp(`^${name}: (.*)\n`, 'gm'))].map((match) => match[1]);
  const events = () => field('data').map((line) => JSON.parse(line));
  return {
    status: response.statusCode,
    closed: new Promise((resolve) => response.on('close', resolve)),
    close: () => request.destroy(),
    ids: () => field('id'),
    events,
    revisions: () => events().map(({ data }) => data.revision),
  };
}

describe('pages', () => {
  it('follow each other by cursor', async () => {
    for (const skill of ['a', 'b', 'c']) await desk.publish('paged', offering(skill));
    const first = await page('org_id=paged&limit=2');
    const second = await page(`org_id=paged&limit=2&since=${first.next_cursor}`);
    expect([...first.changes, ...second.changes].map(({ data }) => data)).toEqual(
      [1, 2, 3].map((revision) => ({ org_id: 'paged', revision })),
    );
    expect([first.has_more, second.has_more]).toEqual([true, false]);
    expect(await page('org_id=paged&since=now')).toEqual({ ...second, changes: [] });
  });

  it('do not move for what is hidden', async () => {
    const { next_cursor } = await page('since=now');
    const look = () => Promise.all(['now', '0', next_cursor].map((since) => page(`since=${since}`)));
    const before = await look();
    await desk.publish('unseen', { skills: [{ name: 'a', description: 'A.', deprecated: true }] });
    await desk.admin('DELETE', '/v1/domains/unseen');
    await desk.token(['admin']);
    expect(await look()).toEqual(before);
  });

  it.each(['7', crypto.randomUUID()])('refuse the unknown cursor %s, as streams do', async (since) => {
    const { status, json } = await desk.call('GET', `/v1/changes?since=${since}`);
    expect([status, json.code]).toEqual([410, 'cursor_unknown']);
    expect((await listen('', { lastId: since })).status).toBe(410);
  });

  it('and streams reach back past what is kept in memory', async () => {
    const own = await deskForTest();
    const deprecating = (visibility: string) => ({
      visibility,
      skills: Array.from({ length: 1200 }, (_, n) => ({ name: `s${n}`, description: 'S.', deprecated: true })),
    });
    await own.publish('open', deprecating('public'));
    await own.publish('shut', deprecating('internal'));
    const first = await page('limit=1000', undefined, own);
    const second = await page(`limit=1000&since=${first.next_cursor}`, undefined, own);
    const all = [...first.changes, ...second.changes];
    expect([all.length, new Set(all.map(({ id }) => id)).size]).toEqual([1201, 1201]);
    expect((await page('since=now', undefined, own)).next_cursor).toBe(second.next_cursor);

    const stream = await listen('', { replica: own });
    await until(() => expect(stream.events()).toEqual(all));
  });
});

describe('each caller hears only of its own view', () => {
  let callers: Record<string, string | undefined>;
  beforeAll(async () => {
    callers = {
      anonymous: undefined,
      reader: await desk.token(['catalog:read']),
      appsec: await desk.token([], { groups: ['appsec'] }),
      owner: await desk.token(['publish:live', 'publish:aging', 'publish:gone']),
    };
  });
  const APPSEC = { visibility: 'restricted', visible_to: { groups: ['appsec'] } };

  async function heard(orgId: string, type: string, pick: (data: any) => unknown) {
    const lists = Object.entries(callers).map(async ([name, token]) => [
      name,
      (await told(orgId, type, token)).flatMap(pick).toSorted().join(' '),
    ]);
    return Object.fromEntries(await Promise.all(lists));
  }

  it('for status and drift', async () => {
    const server = await startMcpServer([mcpTool('plan'), mcpTool('extra')]);
    onTestFinished(() => server.stop());
    const endpoint = server.url;
    const open = { endpoint, tools: ['plan', 'lost', { name: 'secret', visibility: 'internal' }] };
    const mcp_servers = {
      open,
      inner: { endpoint, visibility: 'internal' },
      named: { endpoint, ...APPSEC, tools: ['plan', 'extra', 'scan'] },
    };
    await desk.publish('live', { visibility: 'public', mcp_servers });
    await until(async () => expect(await told('live', 'server.status', callers.owner)).toHaveLength(3));
    expect(await heard('live', 'server.status', (data) => data.server)).toEqual({
      anonymous: 'open',
      reader: 'inner open',
      appsec: 'named open',
      owner: 'inner named open',
    });
    expect(await heard('live', 'server.drift', ({ found }) => found.map(({ tool }) => tool))).toEqual({
      anonymous: 'lost',
      reader: 'lost secret',
      appsec: 'lost scan',
      owner: 'extra lost scan secret',
    });

    const before = await page('org_id=live');
    server.tools = [...server.tools, mcpTool('secret')];
    await desk.admin('POST', '/v1/domains/live/refresh');
    expect(await page('org_id=live')).toEqual(before);
    expect((await told('live', 'server.drift', callers.reader)).at(-1)).toMatchObject({
      found: [],
      resolved: [{ type: 'tool_missing', tool: 'secret' }],
    });

    await server.stop();
    await desk.admin('POST', '/v1/domains/live/refresh');
    expect(await told('live', 'server.status')).toEqual([
      { server: 'open', status: 'up', previous_status: 'unknown' },
      { server: 'open', status: 'down', previous_status: 'up', status_reason: expect.any(String) },
    ]);

    await desk.publish('live', { visibility: 'public', mcp_servers: { open: { ...open, visibility: 'internal' } } });
    expect((await page('org_id=live')).changes.map(({ type }) => type)).toEqual([
      'domain.published',
      'domain.published',
    ]);
  });

  it('for deprecations, which are announced once and leave the audit event alone', async () => {
    const manifest = (description: string) => ({
      visibility: 'public',
      description,
      mcp_servers: {
        s: {
          tools: [
            { name: 'old', deprecated: true },
            { name: 'older', deprecated: true, ...APPSEC },
          ],
        },
      },
      skills: [
        { name: 'a', description: 'A.', deprecated: { reason: 'Slow.', replacement: 'skill:b' } },
        { name: 'b', description: 'B.', visibility: 'internal' },
        { name: 'c', description: 'C.', visibility: 'internal', deprecated: true },
      ],
    });
    await desk.publish('aging', manifest('One.'));
    const { events } = (await desk.admin('GET', '/v1/audit?limit=1')).json;
    expect(events[0].detail).toEqual({ revision: 1 });
    await desk.publish('aging', manifest('Two.'));

    expect(await heard('aging', 'entry.deprecated', ({ name, tool }) => tool ?? name)).toEqual({
      anonymous: 'a old',
      reader: 'a c old',
      appsec: 'a old older',
      owner: 'a c old older',
    });
    const skill = { kind: 'skill', name: 'a', reason: 'Slow.' };
    expect(await told('aging', 'entry.deprecated')).toContainEqual(skill);
    expect(await told('aging', 'entry.deprecated', callers.reader)).toContainEqual({
      ...skill,
      replacement: 'skill:b',
    });
  });

  it('for a retirement, by who could see the domain at the end', async () => {
    await desk.publish('gone', { skills: [{ name: 'a', description: 'A.', ...APPSEC }] });
    await desk.admin('DELETE', '/v1/domains/gone');
    await desk.admin('PUT', '/v1/domains/gone');
    await desk.admin('DELETE', '/v1/domains/gone');
    await desk.publish('gone', offering('a'));
    await desk.admin('PATCH', '/v1/domains/gone', { json: { require_certificate: true } });
    await desk.admin('DELETE', '/v1/domains/gone');
    expect(await heard('gone', 'domain.retired', () => 'x')).toEqual({
      anonymous: '',
      reader: 'x',
      appsec: 'x',
      owner: 'x x',
    });
  });

  it('and not even an admin hears of tokens or of what only replicas need', async () => {
    const { changes } = await page('limit=1000', desk.adminToken);
    const logged = await query(desk.databaseUrl, 'SELECT DISTINCT type FROM changes');
    expect(logged).toContainEqual({ type: 'token.created' });
    expect(changes.filter(({ type }) => /token|trust|observed|created|configured/.test(type))).toEqual([]);
  });
});

describe('a stream', () => {
  it('resumes on another replica with nothing lost or repeated, while both are written to', async () => {
    const other = await deskForTest({ DATABASE_URL: desk.databaseUrl });
    const replicas = [desk, other];
    await desk.publish('busy', offering('first'));
    const opening = await listen('org_id=busy&since=now');
    let lastId = await until(() => (expect(opening.ids()).toHaveLength(1), opening.ids()[0]));
    const writers = replicas.map(async (replica, index) => {
      for (let n = 0; n < 10; n++) await replica.publish('busy', offering(`s${index}-${n}`));
    });

    const revisions: number[] = [];
    while (revisions.length < 20) {
      const stream = await listen('org_id=busy&since=now', { lastId, replica: replicas[revisions.length % 2] });
      const [event] = await until(() => (expect(stream.events()).not.toEqual([]), stream.events()));
      stream.close();
      revisions.push(event.data.revision);
      lastId = event.id;
    }
    await Promise.all(writers);
    const expected = Array.from({ length: 20 }, (_, n) => n + 2);
    expect(revisions).toEqual(expected);
    await until(() => expect(opening.revisions()).toEqual(expected));
  });

  it('sends nothing for hidden changes', async () => {
    const stream = await listen('since=now');
    await desk.publish('quiet', { skills: [{ name: 'a', description: 'A.' }] });
    await desk.publish('loud', offering('a'));
    await until(() => expect(stream.events()).toMatchObject([{ data: { org_id: 'loud' } }]));
    expect(stream.ids()).toHaveLength(2);
  });

  it('ends when its token is revoked', async () => {
    const { id, token } = (await desk.admin('POST', '/v1/tokens', { json: { name: 'watcher' } })).json;
    const stream = await listen('since=now', { token });
    await desk.admin('DELETE', `/v1/tokens/${id}`);
    await stream.closed;
    expect(stream.status).toBe(200);
  });

  it('tells nothing more once its token has expired', async () => {
    const token = await desk.token([], { expires_at: new Date(Date.now() + 3_600_000).toISOString() });
    const stream = await listen('since=now', { token });
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7_200_000, shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    await desk.publish('late', offering('a'));
    await stream.closed;
    expect([stream.status, stream.events()]).toEqual([200, []]);
  });

  it('is one of a bounded number for its caller', async () => {
    const token = await desk.token([]);
    const open = () => listen('org_id=none', { token });
    const streams = await Promise.all(Array.from({ length: STREAMS_PER_CALLER }, open));
    expect([(await open()).status, (await listen('org_id=none')).status]).toEqual([429, 200]);
    streams[0].close();
    await until(async () => expect((await open()).status).toBe(200));
  });

  it('is ended in good order by a shutdown, not cut off at its deadline', async () => {
    const replica = await startDesk({ DATABASE_URL: desk.databaseUrl });
    const response = await fetch(`${replica.url}/v1/changes?org_id=none`, { headers: { accept: 'text/event-stream' } });
    await replica.stop();
    expect(await response.text()).toBe('retry: 2000\nid: 0\n\n');
  });
});
