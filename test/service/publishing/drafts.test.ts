import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Retention } from '../../../apps/registry/src/operations/retention/retention.js';
import { Database } from '../../../apps/registry/src/platform/database/database.js';
import { workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { publishHosted } from '../../support/hosted.js';
import { startIssuer } from '../../support/issuer.js';
import { startKubernetesApi } from '../../support/kubernetes-api.js';
import { bearing, connectMcp } from '../../support/mcp-clients.js';
import { GITHUB } from '../../support/workloads.js';

let desk: Desk;
let teams = 0;
beforeAll(async () => void (desk = await startDesk({ FRONTDESK_REVISIONS_KEPT: '2' })));
afterAll(() => desk.stop());

const library = (orgId: string, about = 'Open a port.') => `org_id: ${orgId}
visibility: public
mcp_servers:
  billing: # ours
    endpoint: https://mcp.example.com/billing
    tools:
      - name: charge
library:
  skills:
    - name: open-port
      description: ${about}
    - { name: secret, visibility: private, source: ./secret.md }
`;
const skillFiles = (text: string) => ({
  'skill:open-port': { 'SKILL.md': `---\nname: open-port\ndescription: Opens.\n---\n${text}` },
});

async function team() {
  const orgId = `team-${++teams}`;
  await publishHosted(desk, library(orgId), skillFiles('First.'));
  const [agent, ann, bob] = await Promise.all(
    ['draft', 'publish', 'publish'].map((x) => desk.token([`${x}:${orgId}`])),
  );
  const call = (token: string, method: string, path: string, json?: object) =>
    desk.call(method, `/v1/domains/${orgId}${path}`, { token, json });
  return {
    orgId,
    agent: agent!,
    ann: ann!,
    bob: bob!,
    call,
    set: (entry: string, fields: object, token = agent!, draft = 'main') =>
      call(token, 'PATCH', `/drafts/${draft}/entries`, { entry, fields }),
    served: async () => (await desk.document(orgId)).json,
    gate: () => call(desk.adminToken, 'PATCH', '', { require_approval: true }),
    approve: (token: string, { id, digest }: any) => call(token, 'POST', `/approvals/${id}/approve`, { digest }),
    files: () => desk.app.get(Database).file.count({ where: { orgId } }),
  };
}

describe('drafts', () => {
  it('takes a tool from an agent over MCP, unseen until it is published, and then into git', async () => {
    const { orgId, agent, ann, call, served } = await team();
    const use = async (token: string, name: string, input: object) => {
      const client = await connectMcp('2.x at 2026-07-28', `${desk.url}/mcp`, bearing(token));
      await client.listTools();
      return client.callTool({ name, arguments: { org_id: orgId, ...input } });
    };
    const edit = { action: 'set', entry: 'mcp:billing', tool: 'refund' };
    const refused = await use(agent, 'edit_draft', { ...edit, fields: { visibility: 'everyone' } });
    expect(refused).toMatchObject({ isError: true, content: [{ text: expect.stringContaining('"visibility"') }] });
    expect((await call(agent, 'GET', '/drafts')).json.drafts).toEqual([]);

    await use(agent, 'edit_draft', { ...edit, fields: { description: 'Refund a zebra.' } });
    expect((await use(agent, 'get_draft', {})).structuredContent.changes).toMatchObject([{ type: 'added' }]);
    for (const path of ['/v1/search?q=zebra', '/v1/changes', `/v1/domains/${orgId}`])
      expect(JSON.stringify((await desk.admin('GET', path)).json)).not.toMatch(/refund|draft/i);
    const denied = await call(agent, 'POST', '/drafts/main/publish');
    expect([denied.status, denied.json.detail]).toEqual([403, expect.stringContaining(`publish:${orgId}`)]);
    await expect(use(agent, 'edit_draft', { action: 'publish' })).rejects.toThrow(/scope|403/i);

    expect((await use(ann, 'edit_draft', { action: 'publish' })).structuredContent.revision).toBe(2);
    expect((await served()).mcp_servers.billing.tools.map(({ name }: any) => name)).toEqual(['charge', 'refund']);
    expect((await call(agent, 'GET', '/drafts/main')).json.code).toBe('draft_not_found');

    await use(agent, 'edit_draft', { action: 'set', entry: 'skill:open-port', fields: { tags: ['net'] } });
    const repo = workspace({ 'library.yaml': library(orgId) }, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: agent });
    const { stdout } = await repo.cli('draft patch');
    expect((await use(agent, 'get_draft', { file: library(orgId) })).structuredContent.patch).toBe(stdout);
    repo.write({ 'draft.patch': stdout });
    repo.git(['apply', 'draft.patch']);
    const expected = library(orgId)
      .replace('charge\n', 'charge\n      - name: refund\n        description: Refund a zebra.\n')
      .replace('port.\n', 'port.\n      tags:\n        - net\n');
    expect(repo.read('library.yaml')).toBe(expected);
    expect(await repo.cli('draft patch')).toMatchObject({ code: 0, stdout: '' });
    repo.write({ 'library.yaml': library(orgId) });
    await repo.cli('draft patch --write');
    expect(repo.read('library.yaml')).toBe(expected);
  });

  it('loses no concurrent edit across replicas, and keeps hosted files', async () => {
    const { orgId, agent, ann, call, set } = await team();
    const other = await deskForTest({ DATABASE_URL: desk.databaseUrl });
    const path = `/v1/domains/${orgId}/drafts/main/entries`;
    await Promise.all(
      [desk, other, desk, other, desk, other].map((replica, index) =>
        replica.call('PATCH', path, { token: agent, json: { entry: 'mcp:billing', tool: `t${index}`, fields: {} } }),
      ),
    );
    await set('skill:open-port', { description: 'Changed.' });
    expect((await call(ann, 'POST', '/drafts/main/publish')).status).toBe(201);
    const [server, skill] = (await call(ann, 'GET', '/revisions/2')).json.manifest.entries;
    expect(server.tools).toHaveLength(7);
    expect(skill).toMatchObject({ description: 'Changed.', files: [{ path: 'SKILL.md' }], content: {} });
  });

  it('applies on a newer revision, and conflicts only on the same entry', async () => {
    const { orgId, ann, call, set, served } = await team();
    await set('prompt:hello', { description: 'Greet.' });
    await set('skill:open-port', { description: 'Mine.' });
    await desk.publish(orgId, library(orgId, 'Theirs.'));
    expect((await call(ann, 'GET', '/drafts/main')).json.conflicts).toEqual(['skill:open-port']);
    expect((await call(ann, 'POST', '/drafts/main/publish')).json.code).toBe('draft_conflict');
    await call(ann, 'DELETE', '/drafts/main?entry=skill:open-port');
    await call(ann, 'POST', '/drafts/main/publish');
    expect(await served()).toMatchObject({ skills: [{ description: 'Theirs.' }], prompts: [{ name: 'hello' }] });
  });

  it('bounds drafts, sweeps published ones, and drops all with the domain', async () => {
    const { orgId, ann, call, set } = await team();
    for (let index = 0; index < 20; index++) await set('skill:a', {}, ann, `d${index}`);
    expect((await set('skill:a', {})).json.code).toBe('too_many');
    await call(ann, 'POST', '/drafts/d0/publish');
    const { draft } = desk.app.get(Database);
    await draft.updateMany({ where: { orgId, name: 'd0' }, data: { publishedAt: new Date(0) } });
    await desk.app.get(Retention).sweep();
    expect(await draft.count({ where: { orgId } })).toBe(19);
    await call(desk.adminToken, 'DELETE', '');
    expect(await draft.count({ where: { orgId } })).toBe(0);
  });
});

describe('approvals', () => {
  it('holds a publish, with its files, until a second person approves that digest', async () => {
    const { orgId, ann, bob, call, gate, approve, served, files } = await team();
    await gate();
    const asAnn = { publish: (id: string, body: any, more: any) => desk.publish(id, body, { ...more, token: ann }) };
    const publish = (text: string) => publishHosted(asAnn, library(orgId), skillFiles(text));
    expect((await publish('First.')).status).toBe(200);
    const older = (await publish('Second.')).json.approval;
    const { status, json } = await publish('Third.');
    expect([status, (await served()).revision, await files()]).toEqual([202, 1, 2]);
    expect((await publish('Third.')).json.approval).toEqual(json.approval);
    await desk.app.get(Retention).sweep();

    expect((await approve(bob, older)).json.detail).toContain('superseded');
    expect((await approve(ann, json.approval)).json.code).toBe('second_person_needed');
    expect((await approve(bob, { ...json.approval, digest: older.digest })).status).toBe(412);
    expect((await approve(bob, json.approval)).status).toBe(201);
    expect((await desk.admin('GET', `/v1/content?id=skill:${orgId}/open-port`)).text).toContain('Third.');
    const idOf = async (token: string) => (await desk.call('GET', '/v1/whoami', { token })).json.id;
    const [newest] = (await call(ann, 'GET', '/revisions')).json.revisions;
    expect(newest).toMatchObject({ revision: 2, author: await idOf(ann), approver: await idOf(bob) });

    const undone = (await publish('Fourth.')).json.approval;
    await publish('Third.');
    expect([(await approve(bob, undone)).status, await files()]).toEqual([409, 2]);
  });

  it('refuses editors, their tokens and CI jobs, and withdraws a draft that changes', async () => {
    const { orgId, ann, bob, call, set, gate, approve } = await team();
    await gate();
    const issuer = await startIssuer();
    onTestFinished(() => issuer.stop());
    await call(desk.adminToken, 'POST', '/publishers', { issuer: issuer.url, ...GITHUB.rule });
    const job = await issuer.sign({ aud: desk.url, ...GITHUB.claims });
    const mint = async (token: string) =>
      (await desk.call('POST', '/v1/tokens', { token, json: { name: 'x', scopes: ['admin'] } })).json.token;
    const editor = await mint(desk.adminToken);
    await set('skill:a', {}, editor);
    const first = (await call(ann, 'POST', '/drafts/main/publish')).json.approval;
    for (const token of [ann, editor, await mint(await mint(editor)), job])
      expect((await approve(token, first)).json.code).toBe('second_person_needed');

    await set('skill:b', {});
    expect((await approve(bob, first)).json.code).toBe('wrong_state');
    await approve(bob, (await call(ann, 'POST', '/drafts/main/publish')).json.approval);
    expect((await call(ann, 'GET', '/drafts')).json.drafts).toMatchObject([{ org_id: orgId, revision: 2 }]);
  });

  it('implements a proposal when its capability is approved, and not while it waits', async () => {
    const [asker, { orgId, ann, bob, call, set, gate, approve }] = [await team(), await team()];
    await gate();
    await asker.call(asker.agent, 'POST', '/proposals', { to: orgId, summary: 'A', capability: `skill:${orgId}/a` });
    const status = async () => (await asker.call(asker.agent, 'GET', '/proposals')).json.proposals[0].status;
    await set('skill:a', {});
    const { approval } = (await call(ann, 'POST', '/drafts/main/publish')).json;
    expect(await status()).toBe('pending');
    await approve(bob, approval);
    expect(await status()).toBe('implemented');
  });

  it('runs the guards again, and grants no host before the approval', async () => {
    const { orgId, gate, call } = await team();
    await gate();
    const token = await desk.token(['admin']);
    const { json } = await desk.publish(orgId, { hosts: [`${orgId}.example.com`], skills: [] }, { token });
    expect((await call(token, 'GET', '')).json.granted_hosts).toEqual([]);
    await desk.publish(`${orgId}-user`, { skills: [{ name: 'a', requires: [`skill:${orgId}/open-port`] }] });
    const decide = (more: object) =>
      call(desk.adminToken, 'POST', `/approvals/${json.approval.id}/approve`, { digest: json.digest, ...more });
    expect((await decide({})).json.code).toBe('requires_stranded');
    expect((await decide({ allow_breaking: true })).json.hosts).toEqual([`${orgId}.example.com`]);
  });

  it("holds a declared domain's ConfigMap, and withdraws the request when the ConfigMap goes", async () => {
    const cluster = await startKubernetesApi();
    const domains = [{ org_id: 'billing', namespaces: ['pay'], require_approval: true }];
    cluster.apply('pay/library', library('billing'));
    const own = await startDesk({ ...cluster.env(), ...configured({ domains, configmaps: {} }) });
    onTestFinished(() => own.stop().then(() => cluster.stop()));
    const approvals = async () => (await own.admin('GET', '/v1/domains/billing/approvals')).json.approvals;
    const reach = (...statuses: string[]) =>
      expect.poll(approvals, { timeout: 20_000 }).toMatchObject(statuses.map((status) => ({ status })));
    await reach('pending');
    cluster.delete('pay/library');
    await reach('superseded');
    cluster.apply('pay/library', library('billing'));
    await reach('pending', 'superseded');
    const [{ id, digest }] = await approvals();
    const approved = await own.admin('POST', `/v1/domains/billing/approvals/${id}/approve`, { json: { digest } });
    expect(approved.json).toMatchObject({ revision: 1, created: true });
  });

  it('works from the command line', async () => {
    const { orgId, ann, bob } = await team();
    const { cli } = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ann });
    const as = (token: string, line: string) => cli(line, { env: { FRONTDESK_TOKEN: token } });
    const pending = async () => (await cli(`approval list ${orgId} --json`)).json().approvals[0].id;
    const waiting = { code: 0, stdout: expect.stringContaining('waits for approval') };
    await as(desk.adminToken, `domain set ${orgId} --require-approval`);
    expect((await cli(`domain show ${orgId}`)).stdout).toContain('needs approval');
    expect((await cli(`draft set ${orgId} skill:a description=Hi tags:=[x] env=y`)).stderr).toContain('"env"');
    await cli(`draft remove ${orgId} mcp:billing --tool charge`);
    expect((await cli(`draft show ${orgId}`)).stdout).toContain('2 changes');
    expect(await cli(`draft publish ${orgId}`)).toMatchObject(waiting);
    expect((await as(bob, `approval show ${orgId} ${await pending()}`)).stdout).toContain('draft main');
    expect((await as(bob, `approval approve ${orgId} ${await pending()}`)).stdout).toContain('revision 2');
    expect((await cli(`history ${orgId}`)).stdout).toContain('approved by');
    expect(await cli(`rollback ${orgId} 1`)).toMatchObject(waiting);
    await as(bob, `approval reject ${orgId} ${await pending()} --reason no`);
    expect((await cli(`approval list ${orgId}`)).stdout).toMatch(/rejected.*rollback to 1/);
  });
});
