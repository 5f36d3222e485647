import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PeerSync } from '../../apps/registry/src/peers/peer-sync.js';
import { recordingServer, workspace } from '../support/cli.js';
import { configured } from '../support/config.js';
import { type Desk, DOCUMENT, startDesk } from '../support/desk.js';
import { offering } from '../support/manifests.js';
import { startNginx } from '../support/nginx.js';
import { eventually } from '../support/processes.js';
import { query } from '../support/sql.js';

const sync = async (desk: Desk, name: string) => (await desk.admin('POST', `/v1/peers/${name}/sync`)).json;

async function rotations(desk: Desk): Promise<string[]> {
  const { results } = (await desk.call('GET', '/v1/search?q=rotate')).json;
  return results.map(({ id, origin }: any) => id + (origin?.stale ? ' stale' : '')).toSorted();
}

/** A row gets a new `xmin` with each write. */
function writesIn({ databaseUrl }: Desk) {
  return query<{ row: string }>(
    databaseUrl,
    `SELECT 'peer ' || name || ' ' || xmin AS row FROM peers
     UNION ALL SELECT 'domain ' || org_id || ' ' || xmin FROM peer_domains
     UNION ALL SELECT 'head ' || seq || ' ' || xmin FROM change_head
     UNION ALL SELECT 'audit ' || count(*) FROM audit_events ORDER BY 1`,
  ).then((rows) => rows.map(({ row }) => row));
}

it('finds the entries of two registries and a static site once each, and loses none when a peer stops', async () => {
  const team = workspace({ 'library.yaml': JSON.stringify({ org_id: 'static', ...offering('rotate-logs') }) });
  let folder = '';
  const nginx = await startNginx(
    (port, own) => `server { listen 127.0.0.1:${port}; root ${(folder = join(own, 'site'))}; }`,
  );
  onTestFinished(() => nginx.stop());
  expect((await team.cli(['compile', '--out', folder])).code).toBe(0);

  const site = { name: 'site', url: `http://127.0.0.1:${nginx.port}${DOCUMENT}`, visibility: 'public' };
  const env = { FRONTDESK_PROBE_SECONDS: '1', ...configured({ peers: [site] }) };
  const [east, west] = await Promise.all([startDesk(env), startDesk(env)]);
  let stopped: Promise<void> | undefined;
  const stopWest = () => (stopped ??= west.stop());
  onTestFinished(async () => void (await Promise.all([east.stop(), stopWest()])));
  await east.publish('east', offering('rotate-keys'));
  await west.publish('west', offering('rotate-tyres', 'rotate-crops'));
  await east.admin('POST', '/v1/peers', { json: { name: 'other', url: west.url, visibility: 'public' } });
  await west.admin('POST', '/v1/peers', { json: { name: 'other', url: east.url, visibility: 'public' } });

  const all = [
    'skill:east/rotate-keys',
    'skill:static/rotate-logs',
    'skill:west/rotate-crops',
    'skill:west/rotate-tyres',
  ];
  const onBoth = () => Promise.all([east, west].map(rotations));
  await eventually(async () => expect(await onBoth()).toEqual([all, all]));
  for (const desk of [east, west, east, west, east, west])
    expect(await sync(desk, 'other')).toMatchObject({ changed: 0, peer: { status: 'ok', domains: 1 } });
  expect(await onBoth()).toEqual([all, all]);

  await west.publish('west', offering('rotate-tyres'), { query: 'allow_breaking' });
  const left = all.filter((id) => !id.endsWith('crops'));
  await eventually(async () => expect(await onBoth()).toEqual([left, left]));

  await stopWest();
  await eventually(async () => expect(await rotations(east)).toEqual([left[0], left[1], `${left[2]} stale`]));
});

const OFFICIAL = 'io.modelcontextprotocol.registry/official';

function listed(index: number, status = 'active', updatedAt = new Date(Date.UTC(2024, 0, 1, index)).toISOString()) {
  const server = {
    name: `io.example.team${index % 2000}/server-${index}`,
    description: `Looks after the widgets of line ${index}.`,
    version: '1.0.0',
    remotes: [{ type: 'streamable-http', url: `http://127.0.0.1:1/${index}` }],
  };
  return { server, _meta: { [OFFICIAL]: { status, updatedAt, publishedAt: updatedAt, isLatest: true } } };
}

it('writes nothing when an upstream of 10,000 servers has not changed, and one domain when one has', async () => {
  const servers = Array.from({ length: 10_000 }, (_, index) => listed(index));
  const upstream = await recordingServer((_, { url }) => {
    const asked = new URL(url, 'http://upstream').searchParams;
    const since = Date.parse(asked.get('updated_since') ?? '');
    const matches = servers.filter(({ _meta: { [OFFICIAL]: meta } }) =>
      since ? Date.parse(meta.updatedAt) > since : meta.status !== 'deleted',
    );
    const start = Number(asked.get('cursor'));
    const page = matches.slice(start, start + 100);
    const nextCursor = start + 100 < matches.length ? String(start + 100) : undefined;
    return { servers: page, metadata: { count: page.length, nextCursor } };
  });
  const desk = await startDesk();
  onTestFinished(() => desk.stop());
  await desk.admin('POST', '/v1/peers', { json: { name: 'up', url: upstream.url, type: 'mcp-registry' } });

  // As the queue runs it. The route would add its own audit event.
  const run = async (label: string) => {
    const [start, requests] = [performance.now(), upstream.requests.length];
    const outcome = await desk.app.get(PeerSync).run('up');
    console.info(
      `${label}: ${Math.round(performance.now() - start)} ms, ${upstream.requests.length - requests} requests`,
    );
    return outcome;
  };
  const total = async () => (await desk.admin('GET', '/v1/search?q=kind:server')).json.total;
  await run('first sync');
  expect(await total()).toBe(10_000);
  const before = await writesIn(desk);
  expect(await run('second sync')).toEqual({ changed: 0, removed: 0 });
  expect(await writesIn(desk)).toEqual(before);

  servers[7] = listed(7, 'deleted', new Date().toISOString());
  await run('one removal');
  expect(await total()).toBe(9999);
  const known = new Set(before);
  const written = (await writesIn(desk)).filter((row) => !known.has(row));
  expect(written.map((row) => row.split(' ')[0])).toEqual(['domain', 'head', 'peer']);
});
