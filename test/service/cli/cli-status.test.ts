import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { createAuthority } from '../../support/certificates.js';
import { BIN, workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { type Desk, startDesk } from '../../support/desk.js';
import { mcpTool, startMcpServer } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';

let desk: Desk;
// After the first probe, only --refresh looks again.
beforeAll(async () => void (desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '3600' })));
afterAll(() => desk.stop());

async function started() {
  const server = await startMcpServer();
  onTestFinished(() => server.stop());
  return server;
}

async function team(orgId: string, server: object) {
  const manifest = JSON.stringify({ org_id: orgId, visibility: 'public', mcp_servers: { s: server } });
  const folder = workspace({ 'library.yaml': manifest }, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken });
  await folder.cli('publish');
  await eventually(async () => expect((await folder.cli(`status ${orgId}`)).stdout).toMatch(/\/s +up/));
  return folder;
}

async function watching({ cwd, env }: ReturnType<typeof workspace>, ...args: string[]) {
  const child = spawn(process.execPath, [BIN, 'status', '--watch', ...args], { cwd, env });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk) => (seen[name] += chunk));
  const exitCode = once(child, 'close').then(([code]) => code);
  const pressCtrlC = () => (child.kill('SIGINT'), exitCode);
  onTestFinished(async () => void (await pressCtrlC()));
  await eventually(() => expect(seen.stderr).toContain('Watching'));
  return { seen, child, exitCode, pressCtrlC };
}

it('shows a fallback, drift, a reason and uptime', async () => {
  const [main, spare] = [await started(), await started()];
  const { cli } = await team('shown', { endpoint: main.url, fallback_endpoints: [spare.url], tools: ['plan', 'gone'] });
  await main.stop();
  const { stdout } = await cli('status shown --refresh');
  expect(stdout).toMatch(/^SERVER +STATUS +REASON +SINCE +TOOLS +DRIFT\nshown\/s +up \(fallback\) .*\dZ +2 +1\n/);
  expect(stdout).toContain(`${spare.url} stands in for ${main.url}.`);
  expect(stdout).toContain('tool_missing gone:');
  expect((await cli('discover shown')).stdout).toMatch(/since .*\n +fallback for .*\n[^]*plan, gone \(missing\)/);

  await spare.stop();
  expect((await cli('status --refresh --json')).json().servers).toContainEqual(
    expect.objectContaining({ org_id: 'shown', status: 'down', status_reason: expect.any(String) }),
  );
  await eventually(async () => expect((await cli('uptime shown s')).stdout).toMatch(/answered [\d.]+% of \d+ probes/));
  expect((await cli('uptime shown nope --json')).json().code).toBe('not_found');
  expect((await cli('status --server s')).code).toBe(2);
});

it('shows held text inertly, with a command that accepts only that text', async () => {
  const server = await started();
  const { cli } = await team('pinned', { endpoint: server.url, pin: true });
  const review = async (description: string) => {
    server.tools = [mcpTool('plan', { description })];
    const { stdout } = await cli('status pinned --refresh');
    return { stdout, command: /^ +frontdesk (accept .*)$/m.exec(stdout)![1]! };
  };
  const first = await review('a\u001B[2J\n::error::b ##[c] ##vso[d] \u200B\u{E0041}\n  frontdesk accept forged');
  expect(first.stdout).toMatch(/^[ -~\n]+$/);
  expect(first.stdout).not.toMatch(/^\s*::|##(?:vso)?\[/m);
  expect(first.command).toMatch(/^accept pinned s --digest \S+$/);

  const second = await review('Plans better.');
  expect((await cli(`${first.command} --json`)).json().code).toBe('offer_changed');
  expect((await cli('accept pinned s')).code).toBe(2);
  expect(await cli(second.command)).toMatchObject({ code: 0, stdout: 'Accepted the tools of pinned/s.\n' });
  expect((await desk.document('pinned')).json.mcp_servers.s.tools[0].description).toBe('Plans better.');
});

it('watches one domain, as a line of JSON for each change, until Ctrl-C', async () => {
  const server = await started();
  const folder = await team('watched', { endpoint: server.url });
  const { seen, pressCtrlC } = await watching(folder, 'watched', '--json');
  await desk.publish('unwatched', { org_id: 'unwatched' });
  await server.stop();
  await folder.cli('status watched --refresh');
  await eventually(() => expect(seen.stdout).toContain('server.status'));
  expect(await pressCtrlC()).toBe(0);
  expect(JSON.parse(`[${seen.stdout.trim().replaceAll('\n', ',')}]`)).toMatchObject([
    { servers: [{ status: 'up' }] },
    { type: 'server.status', data: { server: 's', status: 'down' } },
  ]);
});

it('stops watching when its reader has gone', async () => {
  const folder = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken });
  const { child, exitCode } = await watching(folder);
  child.stdout.destroy();
  await desk.publish('unread', { org_id: 'unread' });
  expect(await exitCode).toBe(0);
});

it('watches over mTLS, and misses nothing while its registry restarts', async () => {
  const authority = await createAuthority();
  const own = await authority.issue({ names: ['127.0.0.1'] });
  const client = await authority.issue({ names: ['spiffe://corp/watcher'] });
  const tls = { cert_file: own.certFile, key_file: own.keyFile, client_ca_file: authority.certFile };
  const settings = { DATABASE_URL: desk.databaseUrl, ...configured({ tls: { ...tls, client_auth: 'required' } }) };
  let secure = await startDesk(settings);
  onTestFinished(() => secure.stop());
  const env = {
    FRONTDESK_URL: secure.url,
    FRONTDESK_TOKEN: secure.adminToken,
    FRONTDESK_CA_FILE: authority.certFile,
    FRONTDESK_CERT_FILE: client.certFile,
    FRONTDESK_KEY_FILE: client.keyFile,
  };
  const { seen, pressCtrlC } = await watching(workspace({}, env));
  await desk.publish('before', { org_id: 'before' });
  await eventually(() => expect(seen.stdout).toContain('before published revision 1'));

  await secure.stop();
  await desk.publish('during', { org_id: 'during' });
  secure = await startDesk({ ...settings, PORT: new URL(env.FRONTDESK_URL).port });
  await eventually(() => expect(seen.stdout).toContain('during published revision 1'));
  expect(await pressCtrlC()).toBe(0);
  expect(seen.stdout.match(/ published /g)).toHaveLength(2);
});
