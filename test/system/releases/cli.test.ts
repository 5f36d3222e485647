import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { configured } from '../../support/config.js';
import { createDatabase } from '../../support/database.js';
import { browse, type OidcProvider, startProvider } from '../../support/oidc-provider.js';
import { type Build, SETUP_TIMEOUT_MS, buildRelease, CURRENT } from '../../support/releases/build.js';
import { fill, PROBING } from '../../support/releases/fill.js';
import { startNeighbours } from '../../support/releases/neighbours.js';
import { createHome, type Home, serve, type Service } from '../../support/releases/programs.js';
import { RELEASES } from '../../support/releases/releases.js';

/** Each with a part of what it must print. `fill` has run those that write. */
const READING_COMMANDS = [
  ['whoami', 'admin'],
  ['domain list', 'api.payments.test'],
  ['domain show payments', 'month-end'],
  ['domain trust list payments', 'acme/payments'],
  ['history payments', '2222222'],
  ['diff payments/library.yaml', 'refund-order'],
  ['search refund an order', 'skill:payments/refund-order'],
  ['discover payments', 'find_charge'],
  ['status', 'void_charge'],
  ['uptime payments charges', '100'],
  ['dependents payments', 'cancel-order'],
  ['scan payments', 'fees.md'],
  ['connect cursor payments/charges --print', 'mcpServers'],
  ['proposal list --org-id shop', 'Refund in part'],
  ['message list --org-id shop', 'sale'],
  ['draft show payments --draft wording', 'refund-order'],
  ['approval list shop', 'pending'],
  ['token list', 'auditor'],
  ['webhook list', 'busy-receiver'],
  ['peer list', 'partner'],
  ['key export', '"kty"'],
  ['audit shop', 'domain.publish'],
  ['export all.jsonl.gz', 'all.jsonl.gz'],
];

const PROGRAM = `
  import { Frontdesk } from 'frontdesk';
  const frontdesk = new Frontdesk({ url: process.env.FRONTDESK_URL, token: process.env.FRONTDESK_TOKEN });
  const { document } = await frontdesk.discover({ org_id: 'payments' });
  const { results } = await frontdesk.search('kind:tool charge');
  const server = await frontdesk.connect(results[0]);
  const { tools } = await server.listTools();
  await server.close();
  const { value: change } = await frontdesk.watch({ since: '0' }).next();
  const refusal = await frontdesk.api.getDomain('nobody').catch((error) => error.code);
  console.log(JSON.stringify({ orgId: document.org_id, tool: tools[0].name, change: typeof change.type, refusal }));
  process.exit();`;

describe.each(RELEASES)('the clients of the release %s', (commit) => {
  let release: Build;
  let provider: OidcProvider;
  let service: Service;
  let home: Home;

  beforeAll(async () => void (release = await buildRelease(commit)), SETUP_TIMEOUT_MS);
  beforeAll(async () => {
    const database = await createDatabase();
    provider = await startProvider();
    const issuers = [{ issuer: provider.url, audiences: 'frontdesk', login: { client_id: 'cli' } }];
    service = await serve(CURRENT, { ...PROBING, ...configured({ issuers }), DATABASE_URL: database.url });
    return () => service.stop().then(() => Promise.all([database.drop(), provider.stop()]));
  });
  beforeAll(async () => {
    const neighbours = await startNeighbours();
    home = createHome();
    await fill(service, release, home, neighbours);
    return () => (home.remove(), neighbours.stop());
  }, SETUP_TIMEOUT_MS);

  it.concurrent.each(READING_COMMANDS)('run "frontdesk %s" against the current service', async (line, expected) => {
    expect((await home.run(release, line, service.adminEnv)).stdout).toContain(expected);
  });

  it('run a program against the current service, as the current library does', async () => {
    for (const build of [release, CURRENT]) {
      const options = { cwd: build, env: service.adminEnv };
      const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', PROGRAM], options);
      const expected = { orgId: 'payments', tool: 'find_charge', change: 'string', refusal: 'domain_not_found' };
      expect(JSON.parse(stdout), build).toEqual(expected);
    }
  });

  it('leave a lock file from which the current CLI restores every file', async () => {
    const [author, colleague] = [createHome(), createHome()];
    onTestFinished(() => [author, colleague].forEach((each) => each.remove()));
    const entries = 'shop/cancel-order agent:payments/dispute-handler prompt:payments/month-end';
    await author.run(release, `install ${entries} --dir project`, service.adminEnv);
    const installed = filesIn(author);
    expect(Object.values(installed)).toContain('Thirty days.\n');

    const lock = Object.entries(installed).filter(([path]) => path.endsWith('frontdesk-lock.json'));
    colleague.write(Object.fromEntries(lock));
    await colleague.run(CURRENT, 'install --dir project', service.adminEnv);
    expect(filesIn(colleague)).toEqual(installed);
  });

  it('leave a login that the current CLI uses and refreshes', async () => {
    const ada = createHome();
    onTestFinished(() => ada.remove());
    const env = { FRONTDESK_URL: service.url };
    const login = ada.run(release, 'login --pkce --no-browser --scope publish:team', env);
    const visit = new Promise((resolve) =>
      createInterface(login.child.stderr!).on('line', (line) => {
        const url = /open (http\S+)/.exec(line)?.[1];
        if (url) resolve(browse(url, 'ada'));
      }),
    );
    await Promise.all([login, visit]);
    const whoami = async () => JSON.parse((await ada.run(CURRENT, 'whoami --json', env)).stdout);
    const caller = { id: `${provider.url}#ada`, scopes: ['catalog:read', 'publish:team'] };
    const [[path, text]] = Object.entries(filesIn(ada));
    expect(await whoami()).toMatchObject(caller);

    const stored = JSON.parse(text);
    ada.write({ [path]: JSON.stringify({ ...stored, expires_at: 0 }) });
    expect(await whoami()).toMatchObject(caller);
    expect(Object.values(filesIn(ada)).join()).not.toContain(stored.access_token);
  });
});

function filesIn({ path }: Home): Record<string, string> {
  const paths = readdirSync(path, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((name) => statSync(join(path, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(path, name), 'utf8')]));
}
