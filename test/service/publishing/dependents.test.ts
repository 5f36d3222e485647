import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { changeEvent } from '#client/schemas';
import { eventLines } from '../../../apps/cli/src/check/status/event-lines.js';
import { NOTICES_PER_WRITE } from '../../../apps/registry/src/publishing/dependents/notifier.js';
import { ChangeLog } from '../../../apps/registry/src/state/change-log/change-log.js';
import { recordingServer, workspace } from '../../support/cli.js';
import { ADMIN_TOKEN, type Desk, startDesk } from '../../support/desk.js';
import { startMcpServer } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';

let desk: Desk;
let reader: string;
beforeAll(async () => {
  // After the first probe, only a refresh looks again.
  desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '3600' });
  reader = await desk.token(['catalog:read']);
});
afterAll(() => desk.stop());

const manifestOf = (orgId: string, skills: object[], more = {}) => ({
  org_id: orgId,
  visibility: 'public',
  contact: `${orgId}@example.com`,
  library: { skills },
  ...more,
});
async function publish(orgId: string, skills: object[], more = {}) {
  const reply = await desk.publish(orgId, manifestOf(orgId, skills, more), { query: 'allow_breaking=true' });
  expect(reply.status).toBe(201);
  return reply.json;
}
const get = async (path: string, token?: string) => (await desk.call('GET', `/v1/${path}`, { token })).json;
const cliAs = (files = {}) => workspace(files, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN }).cli;

async function told(orgId: string, token?: string): Promise<string[]> {
  const { changes } = await get(`changes?org_id=${orgId}&limit=1000`, token);
  return changes
    .filter(({ type }: any) => !type.startsWith('domain.'))
    .flatMap((event: unknown) => eventLines(changeEvent.parse(event)))
    .map((line: string) => line.replace(/^\S+ +/, ''));
}

it("lists both directions from the caller's views, where hidden looks like missing", async () => {
  const deprecated = { reason: 'Slow.', replacement: 'skill:new' };
  await publish('base', [{ name: 'old', deprecated }, { name: 'new' }, { name: 'staff', visibility: 'internal' }]);
  await publish('app', [{ name: 'a', requires: ['skill:base/old', 'skill:base/staff', 'skill:base/typo'] }]);
  await publish('quiet', [{ name: 'q', visibility: 'internal', requires: ['skill:base/new'] }]);

  const old = {
    entry: 'skill:a',
    requires: 'skill:base/old',
    state: 'deprecated',
    deprecated: { reason: 'Slow.', replacement: 'skill:base/new' },
  };
  expect(await get('domains/base/dependents?limit=1')).toEqual({
    dependents: [{ org_id: 'app', contact: 'app@example.com', requirements: [old] }],
  });
  const states = async (token?: string) =>
    (await get('domains/app/dependencies', token)).dependencies[0].requirements.map(({ state }: any) => state);
  expect(await states()).toEqual(['deprecated', 'missing', 'missing']);
  expect(await states(reader)).toEqual(['deprecated', 'ok', 'missing']);
  expect((await get('dependencies')).edges).toEqual([{ from: 'app', to: 'base', requirements: 1 }]);

  const { next_cursor } = await get('domains/base/dependents?limit=1', reader);
  expect((await get(`domains/base/dependents?cursor=${next_cursor}`, reader)).dependents).toMatchObject([
    { org_id: 'quiet' },
  ]);
  expect((await get('domains/nobody/dependents')).code).toBe('domain_not_found');

  const cli = cliAs();
  expect((await cli('dependents base')).stdout).toMatch(/^app \(app@example.com\)\n.*Use skill:base\/new/);
  expect((await cli('dependents app --mine')).stdout).toMatch(/skill:base\/typo +missing/);
  await publish('app', [{ name: 'a' }]);
  expect((await get('domains/base/dependents')).dependents).toEqual([]);
});

it('warns of a cycle, at its place in the file, only a caller who can see all of it', async () => {
  await publish('ring-a', [{ name: 'x' }]);
  await publish('ring-b', [
    { name: 'y', requires: ['skill:z'] },
    { name: 'z', visibility: 'internal', requires: ['skill:ring-a/x'] },
  ]);
  const yaml =
    'org_id: ring-a\nvisibility: public\nlibrary:\n  skills:\n    - name: x\n      requires: [skill:ring-b/y]\n';
  const cli = cliAs({ 'library.yaml': yaml });
  const warning = /library\.yaml:6:18.*skill:ring-a\/x → skill:ring-b\/y → skill:ring-b\/z → skill:ring-a\/x/;
  const output = ({ stdout, stderr }: { stdout: string; stderr: string }) => stdout + stderr;
  expect(output(await cli('diff'))).toMatch(warning);
  const blind = await cli(`publish --token ${await desk.token(['publish:ring-a'])}`);
  expect([blind.code, output(blind).includes('cycle')]).toEqual([0, false]);
  expect(output(await cli('publish'))).toMatch(warning);

  expect((await get('dependencies')).cycles).toEqual([]);
  expect((await get('dependencies', reader)).cycles).toMatchObject([{ domains: ['ring-a', 'ring-b'] }]);
  expect((await cli('dependents ring-b --cycles')).stdout).toContain('A cycle of 3 entries in ring-a, ring-b');
});

it('tells a dependent of a deprecation, a removal, a narrowing and a retirement, by feed and by webhook', async () => {
  const receiver = await recordingServer(() => ({}));
  const webhook = { url: receiver.url, types: ['dependency.deprecated'], domains: ['user'] };
  await desk.admin('POST', '/v1/webhooks', { json: webhook });
  const staff = { name: 'staff', visibility: 'internal' };
  await publish('lib', [{ name: 'aging' }, { name: 'gone' }, { name: 'shy' }, staff]);
  await publish('user', [
    { name: 'u', requires: ['aging', 'gone', 'shy', 'staff'].map((name) => `skill:lib/${name}`) },
    { ...staff, requires: ['skill:lib/gone'] },
  ]);
  await publish('lib', [
    { name: 'aging', deprecated: { reason: 'Old.' } },
    { name: 'shy', visibility: 'internal' },
  ]);

  const aging = 'user skill:u requires skill:lib/aging, which is deprecated: Old.';
  const removed = (name: string, entry = 'u') => `user skill:${entry} requires skill:lib/${name}, which was removed`;
  expect(await told('user')).toEqual([aging, removed('gone'), removed('shy')]);
  expect(await told('user', reader)).toEqual([aging, removed('gone'), removed('staff'), removed('gone', 'staff')]);
  expect(JSON.stringify(await get('audit', ADMIN_TOKEN))).not.toContain('skill:u');
  await eventually(() => expect(receiver.requests).toHaveLength(1));
  expect(JSON.parse(receiver.requests[0]!.body).data).toMatchObject({ org_id: 'user', requires: 'skill:lib/aging' });

  await desk.admin('DELETE', '/v1/domains/lib?allow_breaking=true');
  const atTheEnd = [removed('gone'), removed('shy'), removed('aging')];
  expect(await told('user')).toEqual(atTheEnd);
  await publish('lib', [{ name: 'other' }]);
  expect(await told('user')).toEqual(atTheEnd);
});

it('takes a new demand for certificates as a removal', async () => {
  await publish('vault', [{ name: 'seal' }]);
  await publish('guest', [{ name: 'g', requires: ['skill:vault/seal'] }]);
  await desk.admin('PATCH', '/v1/domains/vault', { json: { require_certificate: true } });
  expect(await told('guest')).toEqual(['guest skill:g requires skill:vault/seal, which was removed']);
});

it('tells of a server that goes down and comes back, also at a new endpoint', async () => {
  const [server, spare] = [await startMcpServer(), await startMcpServer()];
  onTestFinished(async () => void (await Promise.all([server.stop(), spare.stop()])));
  const cli = cliAs();
  const until = (state: string) =>
    eventually(async () => expect((await cli('status host --refresh')).stdout).toMatch(new RegExp(`/s +${state}`)));
  await publish('caller', [{ name: 'c', requires: ['mcp:host/s'] }]);
  await publish('host', [], { mcp_servers: { s: { endpoint: server.url } } });
  await until('up');
  await server.stop();
  await until('down');
  expect((await cli('dependents caller --mine')).stdout).toContain('down (connection_refused)');
  await server.restart();
  await until('up');
  await server.stop();
  await until('down');
  await publish('host', [], { mcp_servers: { s: { endpoint: spare.url } } });
  await until('up');
  const outage = ['down (connection_refused)', 'up again'].map(
    (end) => `caller skill:c requires mcp:host/s, which is ${end}`,
  );
  expect(await told('caller')).toEqual([...outage, ...outage]);
});

it('bounds the events of one write, and spreads them over the dependents', async () => {
  const requires = ['skill:core/x'];
  await publish('core', [{ name: 'x' }]);
  await publish(
    'big',
    Array.from({ length: NOTICES_PER_WRITE + 5 }, (_, index) => ({ name: `s${index}`, requires })),
  );
  await publish('small', [{ name: 's', requires }]);
  const { next_cursor } = await get('changes?since=now');
  await publish('core', [{ name: 'y' }]);
  expect(await told('small')).toHaveLength(1);
  expect((await get(`changes?since=${next_cursor}&org_id=big&limit=1000`)).changes).toHaveLength(NOTICES_PER_WRITE - 1);
  expect(desk.logs.join()).toContain('more dependents than are told');
});

it("keeps teams' and admins' events to them", async () => {
  const receiver = await recordingServer(() => ({}));
  await desk.admin('POST', '/v1/webhooks', { json: { url: receiver.url, domains: ['asks'], scopes: ['admin'] } });
  const { next_cursor: since } = await get('changes?since=now', ADMIN_TOKEN);
  const teams = { from: 'asks', to: 'gives' };
  await desk.app.get(ChangeLog).record(async ({ announce }) => {
    announce({ type: 'proposal.changed', subject: 'p1', data: { ...teams, status: 'pending' } });
    announce({ type: 'conversation.changed', subject: 'c1', data: { ...teams, turn: 2 } });
    announce({ type: 'approval.changed', subject: 'gives', data: { approval: 'a1', status: 'pending' } });
    announce({ type: 'peer.status', subject: 'asks', data: { status: 'stale' } });
    announce({ type: 'draft.changed', subject: 'gives' });
  });
  const heard = async (scope: string, filter = '') => {
    const { changes } = await get(`changes?since=${since}${filter}`, await desk.token([scope]));
    return changes.map((event: unknown) => changeEvent.parse(event).type.split('.')[0]);
  };
  expect(await heard('catalog:read')).toEqual([]);
  expect(await heard('publish:third')).toEqual([]);
  expect(await heard('draft:asks')).toEqual(['proposal', 'conversation']);
  expect(await heard('publish:gives', '&org_id=gives')).toEqual(['proposal', 'conversation', 'approval']);
  expect(await heard('admin')).toEqual(['proposal', 'conversation', 'approval', 'peer']);
  expect(await heard('admin', '&org_id=asks')).toEqual(['proposal', 'conversation']);
  await eventually(() => expect(receiver.requests).toHaveLength(2));
});
