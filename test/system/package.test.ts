import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { VERSION, packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { scratchFolder, tracesOf } from '../support/embedded.js';
import { freePort } from '../support/free-port.js';
import { send } from '../support/http.js';

const INSTALL_TIMEOUT_MS = 600_000;
const TOKEN = 'package-test-admin-token-0123456789';
const MANIFEST = `
org_id: billing
hosts: [api.billing.internal]
visibility: public
mcp_servers:
  refunds: { endpoint: "http://127.0.0.1:9/mcp" }
`;

type Environment = Record<string, string>;

function environment(extra: Environment): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(FRONTDESK_|DATABASE_URL|NODE_ENV)/.test(name));
  // What npm has fetched once, it need not ask about again.
  const npm = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
  return {
    ...Object.fromEntries(inherited),
    ...npm,
    FRONTDESK_PROBE_SECONDS: '0',
    FRONTDESK_EMBEDDINGS: 'off',
    ...extra,
  };
}

async function run(cwd: string, [command = '', ...args]: string[], env: Environment = {}): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, env: environment(env) })).stdout;
}

/** A repository that holds the working tree, uncommitted changes included, and nothing that git ignores. */
async function freshClone(): Promise<string> {
  const clone = scratchFolder();
  const filter = (path: string) =>
    !/^(\.git|node_modules|dist|\.cache|\.frontdesk)$/.test(relative(packagePath(), path));
  cpSync(packagePath(), clone, { recursive: true, filter });
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of ['init -q', 'add -A', 'commit -qm Snapshot', 'clean -qfdx']) {
    await run(clone, [...git, ...args.split(' ')]);
  }
  return clone;
}

/** Starts the service in a process group of its own, as a terminal would, and waits until it is ready. */
async function startService(cwd: string, [command = '', ...args]: string[], env: Environment = {}) {
  const port = await freePort();
  const dataDir = join(scratchFolder(), 'data');
  const settings = { PORT: String(port), FRONTDESK_DATA_DIR: dataDir, FRONTDESK_ADMIN_TOKEN: TOKEN, ...env };
  const child = spawn(command, args, { cwd, env: environment(settings), detached: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  let running = true;
  const closed = once(child, 'close').finally(() => (running = false));
  const signal = async (name: NodeJS.Signals) => {
    if (running && child.pid) process.kill(-child.pid, name);
    await closed;
  };
  onTestFinished(() => signal('SIGKILL'));

  const url = `http://127.0.0.1:${port}`;
  const isReady = async () => (await send(`${url}/readyz`).catch(() => undefined))?.status === 200;
  await vi.waitUntil(async () => !running || (await isReady()), { timeout: INSTALL_TIMEOUT_MS, interval: 200 });
  if (!running) throw new Error(`The service ended early:\n${output}`);
  return { url, dataDir, output: () => output, pressCtrlC: () => signal('SIGINT') };
}

async function expectMainJob(frontdesk: string): Promise<void> {
  const team = scratchFolder();
  writeFileSync(join(team, 'library.yaml'), MANIFEST);
  const service = await startService(team, [frontdesk, 'serve']);

  await run(team, [frontdesk, 'publish', 'library.yaml'], { FRONTDESK_URL: service.url, FRONTDESK_TOKEN: TOKEN });
  const reply = await send(`${service.url}/.well-known/agent-capabilities.json`, { host: 'api.billing.internal' });
  expect(reply.json).toMatchObject({
    org_id: 'billing',
    revision: 1,
    mcp_servers: { refunds: { endpoint: 'http://127.0.0.1:9/mcp' } },
  });

  await service.pressCtrlC();
  expect(tracesOf(service.dataDir)).toEqual([]);
}

/** Runs each block after the one that starts the demo, with only the port changed, and returns what each printed. */
async function followReadme(clone: string, { url, dataDir }: { url: string; dataDir: string }): Promise<string[]> {
  const readme = readFileSync(join(clone, 'README.md'), 'utf8').replaceAll('http://127.0.0.1:8080', url);
  const env = { FRONTDESK_URL: url, FRONTDESK_TOKEN: TOKEN, FRONTDESK_DATA_DIR: dataDir };
  const printed: string[] = [];
  for (const [, language, code] of [...readme.matchAll(/^```(sh|js)\n([^]*?)^```/gm)].slice(1)) {
    const command = language === 'sh' ? ['bash', '-ec', code] : [process.execPath, '--input-type=module', '-e', code];
    printed.push(await run(clone, command, env));
  }
  return printed;
}

function buildToolsIn(folder: string): string[] {
  return ['prisma', 'typescript', '@typescript/native'].filter((name) =>
    existsSync(join(folder, 'node_modules', name)),
  );
}

describe('outside the checkout', { timeout: INSTALL_TIMEOUT_MS }, () => {
  it('runs the main job from a tarball, installed locally without install scripts', async () => {
    const project = scratchFolder();
    await run(packagePath(), ['npm', 'pack', `--pack-destination=${project}`]);
    writeFileSync(join(project, 'package.json'), '{}');
    await run(project, ['npm', 'install', '--ignore-scripts', `./frontdesk-${VERSION}.tgz`]);

    await expectMainJob(join(project, 'node_modules/.bin/frontdesk'));
    expect(buildToolsIn(project)).toEqual([]);
    expect(readdirSync(join(project, 'node_modules/frontdesk'))).toContain('examples');
  });

  it('runs the main job from a git URL, installed globally', async () => {
    const prefix = scratchFolder();
    await run(prefix, ['npm', 'install', '--global', `--prefix=${prefix}`, `git+file://${await freshClone()}`]);

    await expectMainJob(join(prefix, 'bin/frontdesk'));
    expect(buildToolsIn(join(prefix, 'lib/node_modules/frontdesk'))).toEqual([]);
  });
});

describe('on a fresh clone with NODE_ENV=production', { timeout: INSTALL_TIMEOUT_MS }, () => {
  const production = { NODE_ENV: 'production' };

  it("npm start serves the examples and the README's commands, and leaves no process behind", async () => {
    const clone = await freshClone();
    const service = await startService(clone, ['npm', 'start'], production);
    await vi.waitUntil(() => service.output().includes('curl '), { timeout: INSTALL_TIMEOUT_MS });

    expect((await send(`${service.url}/v1/domains`, { token: TOKEN })).json.domains).toHaveLength(3);
    expect(await run(clone, ['git', 'status', '--porcelain'])).toBe('');

    const [asked, published, called] = await followReadme(clone, service);
    expect(asked).toMatch(/"org_id": ?"networking-core"[^]*find_charge[^]*1042[^]*runbooks/);
    expect(published).toMatch(/revision 1[^]*find_refund/);
    expect(called).toContain('1042');
    await service.pressCtrlC();
    expect(tracesOf(service.dataDir)).toEqual([]);
  });

  it('npm ci leaves the bin built, and no build tools', async () => {
    const clone = await freshClone();
    await run(clone, ['npm', 'ci'], production);

    expect(await run(clone, [join(clone, 'dist/apps/cli/src/main.js'), '--version'])).toContain(VERSION);
    expect(buildToolsIn(clone)).toEqual([]);
  });
});
