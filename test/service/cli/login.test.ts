import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CLIENT_COMMANDS } from '../../../apps/cli/src/app/client-commands.js';
import { run } from '../../../apps/cli/src/app/run.js';
import { workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import { browse, type OidcProvider, startProvider } from '../../support/oidc-provider.js';

let desk: Desk;
let provider: OidcProvider;
let plain: OidcProvider;
let misfit: OidcProvider;
beforeAll(async () => {
  const withoutDeviceFlow = () => startProvider({ deviceFlow: false });
  [provider, plain, misfit] = await Promise.all([startProvider(), withoutDeviceFlow(), withoutDeviceFlow()]);
  const entry = ({ url }: OidcProvider, audiences = 'frontdesk') => ({
    issuer: url,
    audiences,
    login: { client_id: 'cli' },
  });
  desk = await startDesk(configured({ issuers: [entry(provider), entry(plain), entry(misfit, 'another')] }));
});
afterAll(() => Promise.all([desk, provider, plain, misfit].map((server) => server.stop())));

/** Someone at a terminal, with a home folder of their own. */
function person() {
  const { cwd, cli } = workspace();
  const env = { HOME: cwd, FRONTDESK_URL: desk.url };
  const folder = join(cwd, '.config/frontdesk/logins');
  const file = () => join(folder, readdirSync(folder)[0]);
  const stored = () => JSON.parse(readFileSync(file(), 'utf8'));

  async function login(flags: string, visit: (url: string) => Promise<unknown> = (url) => browse(url, 'ada')) {
    let printed = '';
    let visiting: Promise<unknown> | undefined;
    const terminal = {
      write(text: string) {
        printed += text;
        const url = /open (http\S+)/.exec(text)?.[1];
        if (url) visiting = visit(url);
      },
    };
    const stopSignal = () => new AbortController().signal;
    const io = { cwd, env, stdin: () => Readable.from([]), stdout: terminal, stderr: terminal, stopSignal };
    const code = await run(['login', '--no-browser', ...flags.split(' ')], io, CLIENT_COMMANDS);
    await visiting;
    return { code, printed };
  }
  return {
    login,
    file,
    stored,
    cli: (line: string, more = {}) => cli(line, { env: { ...env, ...more } }),
    expire: () => writeFileSync(file(), JSON.stringify({ ...stored(), expires_at: 0 })),
  };
}

it('logs in by the device flow, and keeps the tokens private', async () => {
  const ada = person();
  const { code, printed } = await ada.login(`--issuer ${provider.url} --scope publish:team`);
  expect(code, printed).toBe(0);
  expect(printed).toMatch(/confirm the code [A-Z]{4}-[A-Z]{4}/);
  expect(printed).not.toContain(ada.stored().access_token);
  expect(statSync(ada.file()).mode & 0o777).toBe(0o600);
  expect((await ada.cli('whoami --json')).json()).toMatchObject({
    id: `${provider.url}#ada`,
    scopes: ['catalog:read', 'publish:team'],
  });
});

it.each([
  ['on request', () => `--pkce --issuer ${provider.url}`],
  ['where there is no device flow', () => `--issuer ${plain.url}`],
])('logs in by PKCE %s', async (_, flags) => {
  const { code, printed } = await person().login(flags());
  expect(code, printed).toBe(0);
  expect(printed).toContain('code_challenge_method=S256');
  expect(printed).toContain('#ada.');
});

it('turns away an answer with another state, and goes on waiting', async () => {
  const { code } = await person().login(`--issuer ${plain.url}`, async (url) => {
    const callback = new URL(url).searchParams.get('redirect_uri');
    expect((await fetch(`${callback}?code=planted&state=guessed`)).status).toBe(400);
    await browse(url, 'ada');
  });
  expect(code).toBe(0);
});

it('keeps nothing if the person cancels, or if the registry refuses the token', async () => {
  const ada = person();
  expect(await ada.login(`--issuer ${plain.url}`, (url) => browse(url, undefined))).toMatchObject({
    code: 1,
    printed: expect.stringContaining('access_denied'),
  });
  expect(await ada.login(`--issuer ${misfit.url}`)).toMatchObject({
    code: 1,
    printed: expect.stringContaining('another audience'),
  });
  expect((await ada.cli('whoami --json')).json().id).toBe('anonymous');
});

it('refreshes once for commands that run together', async () => {
  const ada = person();
  await ada.login(`--issuer ${plain.url}`);
  const before = ada.stored();
  ada.expire();
  plain.paths.length = 0;
  const runs = await Promise.all([1, 2, 3].map(() => ada.cli('whoami --json')));
  expect(runs.map((result) => result.json().id)).toEqual(Array(3).fill(`${plain.url}#ada`));
  expect(plain.paths).toEqual(['/token']);
  expect(ada.stored().refresh_token).not.toBe(before.refresh_token);
});

it('uses the login only for its own registry, and only if no token is given', async () => {
  const ada = person();
  await ada.login(`--issuer ${plain.url}`);
  const other = await deskForTest({ DATABASE_URL: desk.databaseUrl });
  expect((await ada.cli(`whoami --json --url ${other.url}`)).json().id).toBe('anonymous');
  expect((await ada.cli('whoami --json', { FRONTDESK_TOKEN: desk.adminToken })).json().scopes).toEqual(['admin']);
  expect((await ada.cli(`login --json --url ${other.url}`)).json().code).toBe('login_unavailable');
});

it('revokes at logout, and reports a login that has ended instead of going on anonymously', async () => {
  const ada = person();
  await ada.login(`--issuer ${plain.url}`);
  const [file, copy] = [ada.file(), ada.stored()];
  expect(await ada.cli('logout')).toMatchObject({ code: 0, stderr: '' });
  expect((await ada.cli('whoami --json')).json().id).toBe('anonymous');
  expect((await ada.cli('logout --json')).json().logged_out).toBe(false);

  for (const content of [JSON.stringify({ ...copy, expires_at: 0 }), '{']) {
    writeFileSync(file, content);
    expect((await ada.cli('whoami --json')).json().code).toBe('login_expired');
  }
});

it('asks which issuer to use when there are several', async () => {
  expect(await person().cli('login')).toMatchObject({ code: 2, stderr: expect.stringContaining(plain.url) });
});
