// The commands that need git, an identity provider or a process of their own. `test/service/cli` has the others.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { BIN, workspace } from '../support/cli.js';
import { wordsOf } from '../support/command-line.js';
import { configured } from '../support/config.js';
import { ADMIN_TOKEN, type Desk, startDesk } from '../support/desk.js';
import { freePort } from '../support/free-port.js';
import { expectGoldenRuns } from '../support/golden.js';
import { browse, startProvider } from '../support/oidc-provider.js';
import { eventually } from '../support/processes.js';

let desk: Desk;
beforeAll(async () => {
  const provider = await startProvider();
  const issuers = [{ issuer: provider.url, audiences: 'frontdesk', login: { client_id: 'cli' } }];
  desk = await startDesk(configured({ issuers }));
  for (const orgId of ['payments', 'shop']) await desk.publish(orgId, { skills: [{ name: 'refund' }] });
  return () => Promise.all([desk.stop(), provider.stop()]);
});

/** A workspace in which `start` runs the built CLI as a process. */
function terminal(env: Record<string, string>) {
  const folder = workspace({}, env);
  function start(line: string) {
    const options = { cwd: folder.cwd, env: { ...folder.env, HOME: folder.cwd } };
    const child = spawn(process.execPath, [BIN, ...wordsOf(line)], options);
    const printed = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
    const ended = once(child, 'close').then(([code]) => ({ line, code, ...printed }));
    const interrupt = () => (child.kill('SIGINT'), ended);
    onTestFinished(async () => void (await interrupt()));

    async function prints(pattern: RegExp) {
      await eventually(() => expect(printed.stdout + printed.stderr).toMatch(pattern));
      return pattern.exec(printed.stdout + printed.stderr)!;
    }
    return { stdin: child.stdin, prints, interrupt, ended };
  }
  return { ...folder, start };
}

it('prints what the golden file has for serve', async () => {
  const serve = terminal({ PORT: '0', DATABASE_URL: desk.databaseUrl, FRONTDESK_ADMIN_TOKEN: ADMIN_TOKEN }).start(
    'serve',
  );
  await serve.prints(/is ready/);
  await expectGoldenRuns('serve', [await serve.interrupt()]);
});

it('prints what the golden files have for demo', async () => {
  const { start } = terminal({ PORT: String(await freePort()) });
  const demo = start('demo');
  await demo.prints(/Ctrl-C/);
  await expectGoldenRuns('demo stop', [await start('demo stop runbooks').ended]);
  await expectGoldenRuns('demo start', [await start('demo start runbooks').ended]);
  await expectGoldenRuns('demo', [await demo.interrupt()]);
});

it('prints what the golden files have for login and logout', async () => {
  const { start } = terminal({ FRONTDESK_URL: desk.url });
  const login = start('login --pkce --no-browser');
  const [, address] = await login.prints(/open (http\S+)\s/);
  await browse(address, 'ada');
  await expectGoldenRuns('login', [await login.ended]);
  await expectGoldenRuns('logout', [await start('logout').ended, await start('logout').ended]);
});

it('prints what the golden file has for mcp', async () => {
  const mcp = terminal({ FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN }).start('mcp');
  const send = (message: object) => mcp.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const client = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'test', version: '1' } };
  send({ id: 1, method: 'initialize', params: client });
  await mcp.prints(/"id":1/);
  send({ method: 'notifications/initialized' });
  send({ id: 2, method: 'tools/call', params: { name: 'list_domains', arguments: {} } });
  await mcp.prints(/"id":2/);
  mcp.stdin.end();
  await expectGoldenRuns('mcp', [await mcp.ended]);
});

it('prints what the golden file has for conversation export', async () => {
  const { start, git, commit, cli } = terminal({ FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });
  git(['init']);
  git(['config', 'user.name', 'test']);
  git(['config', 'user.email', 'test@example.com']);
  commit({ 'README.md': 'The shop.\n' });
  const { proposal } = (await cli('propose payments Refunds --org-id shop --json')).json();
  const run = await start(`conversation export ${proposal.id} --org-id shop`).ended;
  await expectGoldenRuns('conversation export', [run]);
});
