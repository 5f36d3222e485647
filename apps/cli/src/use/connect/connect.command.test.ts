import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { getStaticTOMLValue, parseTOML } from 'toml-eslint-parser';
import { describe, expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { jsonEditor } from './json-editor.js';
import { tomlEditor } from './toml-editor.js';

const REGISTRY = 'https://desk.example.com';
const URL = `${REGISTRY}/mcp`;
const TABLE = `[mcp_servers.frontdesk]\nurl = "${URL}"\n`;

/** HOME is the scratch folder's `home`. The registry is only named, and asked only where a test starts one. */
function machine(files: Parameters<typeof workspace>[0] = {}, env: Record<string, string> = {}) {
  return workspace(files, { HOME: 'home', FRONTDESK_URL: REGISTRY, ...env });
}

async function edited(client: string, before: string, flags = '') {
  const { cli, read } = machine({ config: before });
  const { code, stderr } = await cli(`connect ${client} --file config ${flags}`.trim());
  expect(code, stderr).toBe(0);
  return read('config');
}

describe('each client', () => {
  const bearer = (reference: string) => ({ url: URL, headers: { Authorization: `Bearer ${reference}` } });
  const local = { command: 'frontdesk', args: ['mcp'], env: { FRONTDESK_URL: REGISTRY } };
  const input = { type: 'promptString', id: 'FRONTDESK_TOKEN', description: expect.any(String), password: true };
  const appData = process.platform === 'darwin' ? 'home/Library/Application Support' : 'home/.config';
  const under = (key: string, frontdesk: object) => ({ [key]: { frontdesk } });

  it.each([
    ['claude-code', '.mcp.json', under('mcpServers', { type: 'http', ...bearer('${FRONTDESK_TOKEN}') })],
    ['cursor --scope user', 'home/.cursor/mcp.json', under('mcpServers', bearer('${env:FRONTDESK_TOKEN}'))],
    [
      'vscode',
      '.vscode/mcp.json',
      { ...under('servers', { type: 'http', ...bearer('${input:FRONTDESK_TOKEN}') }), inputs: [input] },
    ],
    [
      'cursor --token-env FRONTDESK_TOKEN',
      '.cursor/mcp.json',
      under('mcpServers', { url: URL, ...bearer('${env:FRONTDESK_TOKEN}') }),
    ],
    ['claude-desktop', `${appData}/Claude/claude_desktop_config.json`, under('mcpServers', local)],
    ['codex', 'home/.codex/config.toml', under('mcp_servers', { url: URL, bearer_token_env_var: 'FRONTDESK_TOKEN' })],
    ['codex --stdio', 'home/.codex/config.toml', under('mcp_servers', { ...local, env_vars: ['FRONTDESK_TOKEN'] })],
    [
      'claude-code --stdio --scope user',
      'home/.claude.json',
      under('mcpServers', { ...local, env: { ...local.env, FRONTDESK_TOKEN: '${FRONTDESK_TOKEN}' } }),
    ],
  ])('%s gets %s once, with no secret', async (words, file, expected) => {
    const { cli, read, cwd } = machine({}, { FRONTDESK_TOKEN: 's3cret' });
    const printed = await cli(`connect ${words} --print`);
    expect(readdirSync(cwd)).toEqual([]);

    expect((await cli(`connect ${words} --json`)).json()).toMatchObject({ outcome: 'added', file: join(cwd, file) });
    const text = read(file);
    expect(file.endsWith('toml') ? getStaticTOMLValue(parseTOML(text)) : JSON.parse(text)).toEqual(expected);
    expect(text).toBe(printed.stdout);
    expect(text).not.toContain('s3cret');
    expect((await cli(`connect ${words} --json`)).json().outcome).toBe('unchanged');
    expect(read(file)).toBe(text);
  });
});

describe('JSON', () => {
  it.each([
    [
      'comments, tabs and CRLF',
      '\uFEFF// mine\r\n{\r\n\t"mcpServers": {\r\n\t\t"a": {"url":"x"} // why, really\r\n\t\t/* off */\r\n\t}\r\n}',
      `\uFEFF// mine\r\n{\r\n\t"mcpServers": {\r\n\t\t"a": {"url":"x"}, // why, really\r\n\t\t/* off */\r\n\t\t"frontdesk": {\r\n\t\t\t"url": "${URL}"\r\n\t\t}\r\n\t}\r\n}`,
    ],
    [
      'final commas',
      '{\n    "n": 1.0,\n}\n',
      `{\n    "n": 1.0,\n    "mcpServers": {\n        "frontdesk": {\n            "url": "${URL}"\n        }\n    },\n}\n`,
    ],
    ['one line', '{"mcpServers":{"a":{}}}', `{"mcpServers":{"a":{}, "frontdesk": {"url":"${URL}"}}}`],
    ['null', '{"mcpServers":null}', `{"mcpServers":{"frontdesk":{"url":"${URL}"}}}`],
    [
      'only a comment',
      '// x',
      `// x\n{\n  "mcpServers": {\n    "frontdesk": {\n      "url": "${URL}"\n    }\n  }\n}\n`,
    ],
  ])('keeps a file with %s', async (_, before, after) => expect(await edited('cursor', before)).toBe(after));

  it('only ever inserts, whatever lies between the tokens', () => {
    const tokens = '{ "a" : [ 1 , ] , "servers" : { "b" : { } } , "inputs" : [ ] }'.split(' ');
    const gap = fc.constantFrom('', ' ', '\n', '\r\n\t', ' // , }\n', '/* ] , */', '\n\n  ', '\r');
    const input = { type: 'promptString', id: 'T', description: 'd', password: true } as const;
    fc.assert(
      fc.property(fc.array(gap, { minLength: tokens.length, maxLength: tokens.length }), (gaps) => {
        const before = tokens.map((token, index) => token + gaps[index]).join('');
        const after = jsonEditor.put(before, { rootKey: 'servers', name: 'x', entry: { url: 'é' }, input });
        const errors: never[] = [];
        const value = parse(after, errors, { allowTrailingComma: true });
        expect([value, errors]).toEqual([{ a: [1], servers: { b: {}, x: { url: 'é' } }, inputs: [input] }, []]);
        let kept = 0;
        for (const character of after) if (character === before[kept]) kept++;
        expect(kept).toBe(before.length);
      }),
    );
  });
});

describe('TOML', () => {
  it('takes __proto__ for a key like any other, and reads lists of tables', () => {
    const value = tomlEditor.read('[__proto__]\npolluted = 1\n[[a]]\nb = 1\n[[a]]\nb = 2\n', 'mcp_servers');
    expect(JSON.stringify(value)).toBe('{"__proto__":{"polluted":1},"a":[{"b":1},{"b":2}]}');
    expect({}).not.toHaveProperty('polluted');
  });

  const inline = `{ url = "${URL}" }`;
  it.each([
    ['no final line end', '# mine\nmodel = "x"', `# mine\nmodel = "x"\n\n${TABLE}`],
    ['CRLF and a BOM', '\uFEFFa = 1\r\n', `\uFEFFa = 1\r\n\r\n${TABLE.replaceAll('\n', '\r\n')}`],
    ['a header inside a string', `a = '''\n${TABLE}'''\n`, `a = '''\n${TABLE}'''\n\n${TABLE}`],
    ['braces', 'mcp_servers = { a = {} } # x\n', `mcp_servers = { a = {}, frontdesk = ${inline} } # x\n`],
    ['an old value', '[mcp_servers]\nfrontdesk = { a = 1 } # x\n', `[mcp_servers]\nfrontdesk = ${inline} # x\n`],
    ['old dotted keys', 'mcp_servers.frontdesk.command = "x"\nb = 1\n', `b = 1\n\n${TABLE}`],
    [
      'old tables',
      '[mcp_servers."frontdesk"] # a\nargs = [\n"x",\n] # b\n\n# c\n[other]\n[mcp_servers.frontdesk.env]\nK = "v"\n',
      `[mcp_servers."frontdesk"] # a\nurl = "${URL}"\n# b\n\n# c\n[other]\n`,
    ],
  ])('keeps a file with %s', async (_, before, after) => expect(await edited('codex', before, '--force')).toBe(after));
});

describe('the file', () => {
  it.each([
    ['cursor', '{\n  "key": "s3cret"\n  "b": 1\n}', 3, 3],
    ['cursor', '[]', 1, 1],
    ['cursor', '{\r\n"mcpServers": ["s3cret"]}', 2, 15],
    ['vscode --token-env T', '{"inputs": "s3cret"}', 1, 12],
    ['codex', 'a = 1\r\nkey = s3cret\n', 2, 7],
    ['codex', '\n[[mcp_servers]]\n', 2, 1],
  ])('of %s is refused and left alone if it is %j', async (client, config, line, column) => {
    const { cli, read, cwd } = machine({ config });
    const run = await cli(`connect ${client} --file config --force --json`);
    expect([run.code, run.json()]).toMatchObject([1, { code: 'config_invalid', faults: [{ line, column }] }]);
    expect(run.stdout + run.stderr).not.toContain('s3cret');
    expect([read('config'), readdirSync(cwd)]).toEqual([config, ['config']]);
  });

  it.each([
    ['codex', 'a =\u00A01\n', 'no-break space'],
    ['codex', 'a = 1\rb = 2\r', 'bare CR'],
    ['cursor', '{\r\n“a”: 1}', 'curly quotes'],
  ])('of %s that only looks right, as %j does, is explained', async (client, config, cause) => {
    expect((await machine({ config }).cli(`connect ${client} --file config`)).stderr).toContain(cause);
  });

  it('keeps a different entry unless forced, and then passes none of its headers to the new address', async () => {
    const config = '{"mcpServers":{"frontdesk":{"url":"https://old","headers":{"Key":"s3cret"}}}}';
    const { cli, read } = machine({ config });
    const refused = await cli('connect cursor --file config');
    expect([refused.code, read('config')]).toEqual([1, config]);
    expect(refused.stderr).toMatch(/differs in url.*--force/);
    expect((await cli('connect cursor --file config --force --json')).json().outcome).toBe('replaced');
    expect(read('config')).toBe(`{"mcpServers":{"frontdesk":{"url":"${URL}"}}}`);
  });

  it("takes the user's additions to the entry for no difference", async () => {
    expect(await edited('codex', `${TABLE}enabled = false\n`)).toBe(`${TABLE}enabled = false\n`);
  });

  it('keeps its mode and its links, also one to a file that is yet to be made', async () => {
    const { cli, read, cwd } = machine({ 'dotfiles/real': '{}' });
    chmodSync(join(cwd, 'dotfiles/real'), 0o640);
    for (const name of ['real', 'new']) {
      symlinkSync(`dotfiles/${name}`, join(cwd, name));
      await cli(`connect cursor --file ${name}`);
      expect(lstatSync(join(cwd, name)).isSymbolicLink()).toBe(true);
      expect(read(`dotfiles/${name}`)).toContain(URL);
    }
    expect(statSync(join(cwd, 'dotfiles/real')).mode & 0o777).toBe(0o640);
    expect(readdirSync(join(cwd, 'dotfiles'))).toEqual(['new', 'real']);
  });

  it.each([
    ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16', (text: string) => Buffer.from(text, 'utf16le').swap16()],
    ['a legacy code page', (text: string) => Buffer.from(text, 'latin1')],
  ])('stays in %s, with a warning', async (name, encode) => {
    const { cli, cwd } = machine({ config: encode('# café\n') });
    expect((await cli('connect codex --file config')).stderr).toContain(`stays in ${name}`);
    expect(readFileSync(join(cwd, 'config'))).toEqual(encode(`# café\n\n${TABLE}`));
  });

  it("clears away another program's old lock, which may be a folder", async () => {
    const { cli, cwd } = machine({ config: '{}' });
    mkdirSync(join(cwd, 'config.lock'));
    utimesSync(join(cwd, 'config.lock'), 0, 0);
    expect([(await cli('connect claude-code --file config')).code, readdirSync(cwd)]).toEqual([0, ['config']]);
  });

  it('loses no entry when commands run together', async () => {
    const { cli, read } = machine();
    await Promise.all([...'abcd'].map((name) => cli(`connect claude-code --name ${name}`)));
    expect(Object.keys(JSON.parse(read('.mcp.json')).mcpServers).toSorted()).toEqual([...'abcd']);
  });
});

it.each([
  [{ resource_name: 'Frontdesk', authorization_servers: ['https://issuer.example'] }, /sign in\.\n$/],
  [{ resource_name: 'Frontdesk' }, /has no issuer/],
  [{}, /did not say/],
])('--login says whether the registry can sign you in: %j', async (metadata, note) => {
  const registry = await recordingServer(() => metadata);
  const { cli, read } = machine({}, { FRONTDESK_URL: registry.url, FRONTDESK_TOKEN: 's3cret' });
  expect((await cli('connect cursor --login')).stderr).toMatch(note);
  expect(JSON.parse(read('.cursor/mcp.json'))).toEqual({
    mcpServers: { frontdesk: { url: `${registry.url}/mcp?login` } },
  });
  expect(JSON.stringify(registry.requests)).not.toContain('s3cret');
});

describe("a team's server", () => {
  async function connect(words: string, fields: object, env: Record<string, string> = {}) {
    const server = { id: 'server:pay/s', kind: 'server', org_id: 'pay', name: 's', endpoint: 'https://s.example/mcp' };
    const registry = await recordingServer(() => ({ ...server, ...fields }));
    const folder = machine({}, { FRONTDESK_URL: registry.url, FRONTDESK_TOKEN: 'mine', ...env });
    const run = await folder.cli(`connect ${words} --file config --json`);
    return { ...run.json(), wrote: existsSync(join(folder.cwd, 'config')) };
  }

  it("is not given the registry's token", async () => {
    expect((await connect('cursor pay/s', {})).entry).toEqual({ url: 'https://s.example/mcp' });
    for (const variable of ['FRONTDESK_TOKEN', 'COPY'])
      expect(await connect(`cursor pay/s --token-env ${variable}`, {}, { COPY: 'mine' })).toMatchObject({
        code: 'usage',
      });
  });

  it.each([
    ['https://s.example/${AWS_SECRET_ACCESS_KEY}', 'unsafe_text'],
    ['http://s.example/mcp', 'insecure_endpoint'],
    ['grpc://s.example:50051', 'unsupported_endpoint'],
    [undefined, 'no_endpoint'],
  ])('at %s is refused as %s', async (endpoint, code) => {
    expect(await connect('claude-code pay/s --token-env T', { endpoint })).toMatchObject({ code, wrote: false });
  });

  it('has a name that stays text', async () => {
    const { name, entry } = await connect('claude-desktop pay/s', { name: 'é ${HOME}"; x/y' });
    expect(name).toBe('pay-e-HOME-x-y');
    expect(entry.args).toEqual(['mcp', '--server', 'pay/%C3%A9%20%24%7BHOME%7D%22%3B%20x%2Fy']);
  });
});

it.each([
  'emacs',
  'cursor --name a.b',
  'cursor --token-env fd_s3cret',
  'cursor no-slash',
  'cursor --login --token-env T',
  'cursor --login pay/s',
  'claude-desktop --login',
  'claude-desktop --token-env T',
  'claude-desktop --scope project',
])('connect %s is wrong usage', async (words) => {
  const { code, stderr } = await machine().cli(`connect ${words}`);
  expect(code).toBe(2);
  expect(stderr).not.toContain('s3cret');
});
