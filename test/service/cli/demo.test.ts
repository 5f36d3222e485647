import { exec, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { DOCUMENT } from '../../support/api.js';
import { createAuthority } from '../../support/certificates.js';
import { BIN, recordingServer, workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { initialisedFolder, tracesOf } from '../../support/embedded.js';
import { eventually } from '../../support/processes.js';

const HAS_CURL = spawnSync('curl', ['--version']).status === 0;

type Folder = ReturnType<typeof workspace>;

function start({ cwd, env }: Folder, command: string, more: Record<string, string> = {}) {
  const child = spawn(process.execPath, [BIN, ...command.split(' ')], { cwd, env: { ...env, PORT: '0', ...more } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const exitCode = once(child, 'close').then(([code]) => code);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exitCode);
  onTestFinished(async () => void (await stop()));
  return { child, exitCode, stop, waitFor: waiterOn(() => output) };
}

/** For a test that sends no signal, since a process of its own takes seconds to load the service. */
function startInProcess({ cli }: Folder, command: string, more: Record<string, string> = {}) {
  const stopping = new AbortController();
  let output = '';
  const onOutput = (chunk: string) => (output += chunk);
  const exitCode = cli(command, { env: { PORT: '0', ...more }, signal: stopping.signal, onOutput }).then(
    ({ code }) => code,
  );
  const stop = () => (stopping.abort(), exitCode);
  onTestFinished(async () => void (await stop()));
  return { exitCode, stop, waitFor: waiterOn(() => output) };
}

function waiterOn(output: () => string) {
  return async (text: string) => {
    await eventually(() => expect(output()).toContain(text));
    return { output: output(), url: /http:\/\/127\.0\.0\.1:\d+/.exec(output())?.[0] };
  };
}

function workspaceWithDatabase(files?: Record<string, string>) {
  const folder = workspace(files);
  initialisedFolder(join(folder.cwd, '.frontdesk'));
  return folder;
}

function allUp({ cli }: Folder, url?: string): Promise<any[]> {
  return eventually(async () => {
    const { servers } = (await cli(`status --json --url ${url}`)).json();
    expect(servers).toMatchObject(Array.from({ length: 6 }, () => ({ status: 'up' })));
    return servers;
  });
}

function postgresOf({ cwd }: Folder) {
  return tracesOf(join(cwd, '.frontdesk'));
}

it.skipIf(!HAS_CURL)('demo prints commands that work, and no token', async () => {
  // Stands in for npx, which outside the checkout would look for the package in a registry.
  const folder = workspace({ 'bin/npx': `#!/bin/sh\nshift\nexec '${process.execPath}' '${BIN}' "$@"\n` });
  chmodSync(join(folder.cwd, 'bin/npx'), 0o755);
  const { output } = await start(folder, 'demo', { FRONTDESK_DATA_DIR: "the team's data" }).waitFor('Ctrl-C');
  expect(output).not.toContain(folder.read("the team's data/admin-token").trim());
  expect(output).toMatch(/web catalog is at http:\S+\/\n.*"Sign in".*s data\/admin-token'\n/);

  const shell = { cwd: folder.cwd, env: { PATH: join(folder.cwd, 'bin') + delimiter + process.env.PATH } };
  const replies = [];
  // The one that never ends has a test of its own.
  for (const command of output.match(/(?<=# .*\n {2}).*/g)!.filter((line) => !line.endsWith('--watch')))
    replies.push((await promisify(exec)(command, shell)).stdout);
  const [atHost, byPath, withToken, ...fromCli] = replies;
  expect(Object.keys(JSON.parse(atHost!).mcp_servers)).toEqual(['terraform', 'runbooks']);
  expect(JSON.parse(byPath!).org_id).toBe('payments');
  expect(JSON.parse(withToken!).mcp_servers).toHaveProperty('logs');
  const found = ['tool:payments/charges/find_charge', 'DNS failover (', 'ch_1042', '/mcp"'];
  const expected = [
    '/example/logs',
    ...found,
    'payments/charges',
    'stopped',
    'running',
    'No changes',
    'unchanged at revision 1',
  ];
  expect(fromCli).toEqual(expected.map((text) => expect.stringContaining(text)));
});

it('demo runs servers that can be stopped and watched, and dials no others', async () => {
  const stranger = await recordingServer(() => ({}));
  const mcp_servers = { address: { endpoint: stranger.url }, name: { endpoint: `http://localhost:${stranger.port}` } };
  const folder = workspaceWithDatabase({ 'library.yaml': JSON.stringify({ org_id: 'mine', mcp_servers }) });
  const demo = start(folder, 'demo');
  const { url } = await demo.waitFor('Ctrl-C');
  const servers = await allUp(folder, url);
  expect(servers.map(({ endpoint }) => new URL(endpoint).hostname)).toEqual(Array(6).fill('127.0.0.1'));
  expect(servers.find(({ server }) => server === 'charges').drift).toContainEqual(
    expect.objectContaining({ type: 'tool_missing', tool: 'refund' }),
  );

  expect((await folder.cli(`call payments/charges/find_charge order_id=7 --url ${url}`)).stdout).toContain('No charge');

  const watch = start(folder, `status --watch --url ${url}`);
  await watch.waitFor('Watching');
  const listed = async () =>
    ((await (await fetch(`${url}/domains/networking-core${DOCUMENT}`)).json()) as any).mcp_servers;
  expect((await folder.cli('demo stop runbooks')).code).toBe(0);
  await folder.cli('demo stop terraform');
  await watch.waitFor('networking-core/runbooks is down');
  await watch.waitFor('networking-core/terraform is up at its fallback');
  expect(await listed()).toMatchObject({
    runbooks: { status: 'down', tools: [{ name: 'search_docs' }] },
    terraform: { endpoint: expect.stringMatching(/terraform-dr$/) },
  });
  await folder.cli('demo start runbooks');
  await watch.waitFor('networking-core/runbooks is up, was down');

  await folder.cli(`publish --url ${url}`);
  for (const name of Object.keys(mcp_servers)) await watch.waitFor(`mine/${name} is blocked`);
  expect(stranger.requests).toEqual([]);

  expect([await demo.stop('SIGINT'), await watch.stop('SIGINT')]).toEqual([0, 0]);
  expect(postgresOf(folder)).toEqual([]);
  expect((await folder.cli('demo stop runbooks --json')).json().code).toBe('demo_not_running');
});

it('demo leaves no server when it is killed, and moves one whose port is then taken', async () => {
  const folder = workspaceWithDatabase();
  const first = start(folder, 'demo');
  await first.waitFor('Ctrl-C');
  await folder.cli('demo stop charges');
  await first.stop('SIGKILL');
  await eventually(() => expect(postgresOf(folder)).toEqual([]));

  let connections = 0;
  const squatter = createServer((socket) => (connections++, socket.destroy()));
  await once(squatter.listen(JSON.parse(folder.read('.frontdesk/demo/ports.json')).runbooks, '127.0.0.1'), 'listening');
  onTestFinished(() => void squatter.close());
  const { url } = await startInProcess(folder, 'demo').waitFor('Ctrl-C');
  await folder.cli(`status --refresh --url ${url}`);
  await allUp(folder, url);
  expect(connections).toBe(0);
  const diff = await folder.cli(`diff .frontdesk/demo/networking-core/library.yaml --url ${url}`);
  expect(diff.stdout).toBe('No changes from revision 2.\n');
});

it("demo keeps a user's publish and retirement when it starts again", async () => {
  const folder = workspaceWithDatabase({ 'library.yaml': 'org_id: payments\ndescription: Ours now' });
  const first = startInProcess(folder, 'demo');
  const env = { FRONTDESK_URL: (await first.waitFor('Ctrl-C')).url };
  await folder.cli('publish', { env });
  await folder.cli('domain retire networking-core', { env });
  expect(await first.stop()).toBe(0);

  // A DATABASE_URL that is left over in the shell is not touched.
  const { url } = await startInProcess(folder, 'demo', { DATABASE_URL: 'another project' }).waitFor('Ctrl-C');
  expect((await folder.cli(`domain list --json --url ${url}`)).json().domains).toMatchObject([
    { org_id: 'appsec', revision: 1 },
    { org_id: 'payments', revision: 2, description: 'Ours now' },
  ]);
});

it.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
  'serve leaves no Postgres behind after repeated %s',
  async (signal) => {
    const folder = workspaceWithDatabase();
    const server = start(folder, 'serve');
    const { url } = await server.waitFor('Frontdesk is ready');
    expect((await folder.cli(`domain list --json --url ${url}`)).json()).toEqual({ domains: [] });
    expect(postgresOf(folder)).not.toEqual([]);

    server.child.kill(signal);
    // Once the port is closed, the first signal has been handled and the stop is under way.
    await eventually(() => expect(fetch(`${url}/livez`)).rejects.toThrow('fetch failed'));
    await server.stop(signal);
    expect(await server.exitCode).toBe(0);
    expect(postgresOf(folder)).toEqual([]);
  },
);

it('demo stops cleanly while it is still starting', async () => {
  const folder = workspace();
  const demo = start(folder, 'demo');
  await eventually(() => expect(existsSync(join(folder.cwd, '.frontdesk/postgres'))).toBe(true));
  expect(await demo.stop('SIGINT')).toBe(0);
  expect(postgresOf(folder)).toEqual([]);
});

it('migrate applies each migration once', async () => {
  const { cli } = workspace();
  expect((await cli('migrate --json')).json().applied).not.toEqual([]);
  expect(await cli('migrate')).toMatchObject({ code: 0, stdout: 'The database is up to date.\n' });
});

it('serve names every bad setting, with no stack trace', async () => {
  const result = await workspace().cli('serve', { env: { PORT: 'x', DATABASE_URL: 'y' } });
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: .*\n {2}PORT.*\n {2}DATABASE_URL.*\n$/),
  });
});

it('demo says why it cannot run over TLS', async () => {
  const { certFile, keyFile } = await (await createAuthority()).issue({ names: ['127.0.0.1'] });
  const demo = startInProcess(
    workspaceWithDatabase(),
    'demo',
    configured({ tls: { cert_file: certFile, key_file: keyFile } }),
  );
  await demo.waitFor('FRONTDESK_CONFIG sets tls');
  expect(await demo.exitCode).toBe(1);
});
