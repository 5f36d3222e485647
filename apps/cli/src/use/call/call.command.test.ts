import { describe, expect, it } from 'vitest';
import { createAuthority } from '../../../../../test/support/certificates.js';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { answer, type Script, speaking, startScripted } from '../../../../../test/support/scripted-server.js';
import type { Context } from '../../shared/terminal/context.js';
import { ToolCaller } from './caller.js';
import { parsePairs, typedValues } from './tool-arguments.js';

const FILE = 'home/.config/frontdesk/credentials.yaml';
const TOOL = { id: 'tool:pay/s/t', kind: 'tool', org_id: 'pay', server: 's', name: 't' };
const input_schema = { properties: { n: { type: 'integer' }, on: { anyOf: [{ type: 'boolean' }, { type: 'null' }] } } };

const saying = (text: string, more: object = {}) =>
  speaking('modern', { 'tools/call': () => ({ content: [{ type: 'text', text }], ...more }) });
const onCall =
  (script: Script): Script =>
  (seen, response) =>
    (seen.rpc.method === 'tools/call' ? script : saying(''))(seen, response);

async function machine(endpoint: string, credentials?: string | Uint8Array, env: Record<string, string> = {}) {
  const registry = await recordingServer(() => ({ ...TOOL, endpoint, input_schema, scopes: ['pay:read'] }));
  const settings = { HOME: 'home', FRONTDESK_URL: registry.url, FRONTDESK_TOKEN: 'registry-token', ...env };
  const folder = workspace(credentials ? { [FILE]: credentials } : {}, settings);
  return { ...folder, call: (words = '--json') => folder.cli(`call pay/s/t ${words}`) };
}

describe('arguments and results', () => {
  it.each(['modern', 'legacy'] as const)('reach a %s server, typed by the schema, with no token', async (era) => {
    const echo = speaking(era, {
      'tools/call': ({ rpc }) => ({ content: [], structuredContent: rpc.params.arguments }),
    });
    const server = await startScripted(echo);
    const { cli } = await machine(server.url);
    const run = await cli('call tool:pay/s/t id=007 n=7 on=true list:=[1] q=a=b --args -', { stdin: '{"n":1,"k":2}' });
    expect(JSON.parse(run.stdout)).toEqual({ id: '007', n: 7, on: true, list: [1], q: 'a=b', k: 2 });
    expect(JSON.stringify(server.requests.map(({ headers }) => headers))).not.toMatch(/authorization|registry-token/);
  });

  it.each([
    [{ $ref: '#/$defs/Range' }, '{"to":2}', { to: 2 }],
    [{ anyOf: [{ $ref: '#/$defs/Level' }, { type: 'null' }] }, '2', 2],
    [{ allOf: [{ $ref: '#/$defs/Level' }] }, '2', 2],
    [{ const: true }, 'true', true],
    [{ enum: ['007', 7] }, '007', '007'],
    [{ $ref: '#/$defs/Circle' }, '2', '2'],
    [{ $ref: 'other.json#/$defs/Level' }, '2', '2'],
  ])('of the schema %j read %s as %j', (a, text, value) => {
    const circle = { $ref: '#/$defs/Circle' };
    const $defs = { Range: { type: 'object' }, Level: { enum: [1, 2] }, Circle: { anyOf: [circle, circle] } };
    expect(typedValues(parsePairs([`a=${text}`]), { properties: { a }, $defs })).toEqual({ a: value });
  });

  it.each(['n=seven', 'n=9007199254740993', 'plain', 'a=1 a=2', '--args [1]'])('%s is wrong usage', async (words) => {
    const server = await startScripted(saying(''));
    expect([(await (await machine(server.url)).call(words)).code, server.requests]).toEqual([2, []]);
  });

  it("print a tool's error safely, and exit with 1", async () => {
    const { call } = await machine((await startScripted(saying('no\u001B[2J\r\n::stop', { isError: true }))).url);
    expect(await call('a=1')).toMatchObject({ code: 1, stdout: 'no\\u001b[2J\n\\u003a:stop\n' });
    expect((await call()).json()).toMatchObject({ ok: false, content: [{ text: 'no\u001B[2J\r\n::stop' }] });
  });

  it.each<[string, RegExp, Script]>([
    [
      'rpc_error',
      /-32602: n is needed/,
      (...to) => answer(...to, { error: { code: -32_602, message: 'n is needed' } }),
    ],
    ['timeout', /may have run/, () => {}],
    ['reply_too_large', /8 MiB/, saying('x'.repeat(9 * 2 ** 20))],
    ['connection_closed', /may have run/, ({ socket }) => socket.destroy()],
    ['protocol_error', /protocol/, saying('', { content: 'text' })],
    [
      'input_required',
      /more input/,
      saying('', { resultType: 'input_required', inputRequests: { a: { method: 'roots/list' } } }),
    ],
  ])('end in %s, and the tool is called only once', async (code, detail, script) => {
    const server = await startScripted(onCall(script));
    const run = await (await machine(server.url)).call(`--json --timeout ${code === 'timeout' ? 2 : 60}`);
    expect([run.code, run.json()]).toMatchObject([1, { code, detail: expect.stringMatching(detail) }]);
    expect(server.requests.filter(({ rpc }) => rpc.method === 'tools/call')).toHaveLength(1);
  });
});

describe('credentials', () => {
  const guarded =
    (token: string): Script =>
    (seen, response) =>
      seen.headers.authorization === `Bearer ${token}` ? saying('in')(seen, response) : response.writeHead(401).end();

  it('are named by a 401, in a line that works as it is', async () => {
    const server = await startScripted(guarded('right'));
    const { call, write, cli } = await machine(server.url, undefined, { VARIABLE: 'right' });
    const { code, detail } = (await call()).json();
    expect([code, detail]).toEqual(['credentials_needed', expect.stringMatching(/credentials\.yaml.*pay:read/)]);
    write({ [FILE]: /"(.*)"/.exec(detail)![1]! });
    expect((await call('a=1')).stdout).toBe('in\n');
    const wrong = await cli('call pay/s/t --json', { env: { VARIABLE: 'wrong' } });
    expect(wrong.json().code).toBe('credentials_refused');
  });

  it('go to their own origin only, and follow no redirect out of it', async () => {
    const other = await startScripted(saying('other'));
    const server = await startScripted((_, response) => response.writeHead(307, { location: other.url }).end());
    const file = `${server.origin}/:\n  token: { file: token }\n  headers: { X-Key: { env: KEY }, X-Version: 1.10 }`;
    const { call, write } = await machine(server.url, Buffer.from(`\uFEFF${file}`, 'utf16le'), { KEY: 'k' });
    write({ 'home/.config/frontdesk/token': '\uFEFFt0ken\r\n' });
    expect([(await call()).json().code, other.requests]).toEqual(['redirect', []]);
    expect(server.requests[0]!.headers).toMatchObject({
      authorization: 'Bearer t0ken',
      'x-key': 'k',
      'x-version': '1.10',
    });

    expect((await (await machine(other.url, file, { KEY: 'k' })).call()).code).toBe(0);
    expect(other.requests[0]!.headers).not.toHaveProperty('x-key');
  });

  it('may be a private CA, a client certificate and an OAuth client', async () => {
    const authority = await createAuthority();
    const { cert, key, certFile, keyFile } = await authority.issue({ names: ['127.0.0.1'] });
    const issuer = await recordingServer(() => ({ access_token: 'issued' }));
    const server = await startScripted(guarded('issued'), {
      tls: { cert, key, ca: authority.cert, requestCert: true },
    });
    const { call, write } = await machine(server.url, undefined, { SECRET: 'shh' });
    const callWith = async (entry: object) => (
      write({ [FILE]: JSON.stringify({ [server.origin]: entry }) }),
      (await call()).json()
    );

    expect(await callWith({})).toMatchObject({ code: 'bad_certificate', detail: expect.stringContaining('ca_file') });
    const ca_file = authority.certFile;
    const oauth = { token_url: issuer.url, client_id: 'me', client_secret: { env: 'SECRET' } };
    expect(await callWith({ ca_file, oauth, certificate: { cert_file: certFile, key_file: keyFile } })).toMatchObject({
      ok: true,
    });
    expect(issuer.requests).toMatchObject([{ headers: { authorization: `Basic ${btoa('me:shh')}` } }]);
    expect((await callWith({ ca_file })).ok).toBe(false);
  });

  it.each([
    ['ORIGIN: { token: { env: FRONTDESK_TOKEN } }', /registry's token/],
    ['ORIGIN: { headers: { Authorization: Bearer registry-token } }', /registry's token/],
    ['ORIGIN: { token: { env: UNSET } }', /UNSET, which holds nothing/],
    ['ORIGIN: { token: { file: gone } }', /no such file/],
    ['ORIGIN:\n  token: s3cret', /yaml:2:3: .*env: VARIABLE/],
    ['ORIGIN:\n  ca_file: x\n  s3cret: x', /yaml:3:3: .*other than token/],
    ['ORIGIN:\n  token: "s3cret', /yaml:2:\d+: .*not valid YAML/],
    ['ORIGIN: { headers: { Host: s3cret } }', /not a header that may be set/],
    ['ORIGIN:\n  headers:\n    Key: ${KEY}', /not expanded/],
    ['ORIGIN:\n  token:\n    env:\u00A0T', /no-break space/],
    ['ORIGIN/mcp: {}', /origin with no path/],
    ['ORIGIN: {}\nORIGIN/: {}', /entry already/],
    ['http://mcp.example.com: { token: { env: T } }', /need https/],
    ['ORIGIN: { oauth: { token_url: "http://login.example.com", client_id: a } }', /https:\/\/ URL/],
  ])('in %j are refused before anything is sent', async (text, message) => {
    const server = await startScripted(saying(''));
    const run = await (await machine(server.url, text.replaceAll('ORIGIN', server.origin))).call();
    expect([run.code, run.json().code, server.requests]).toEqual([1, 'credentials_invalid', []]);
    expect(run.stderr).toMatch(message);
    expect(run.stderr + run.stdout).not.toContain('s3cret');
  });
});

it("calls this machine for a registry elsewhere only at an origin in the user's file", async () => {
  const server = await startScripted(saying('here'));
  const { cwd, write } = workspace();
  const env = { HOME: 'home', FRONTDESK_URL: 'https://desk.example.com', FRONTDESK_TOKEN: 't' };
  const context = { io: { cwd, env }, globals: () => ({ timeout: 60 }) } as unknown as Context;
  const origin = `http://team.example:${server.port}`;
  const call = () =>
    new ToolCaller(context, async () => ['127.0.0.1']).callTool({ ...TOOL, endpoint: origin }, 't', {});
  await expect(call()).rejects.toMatchObject({ code: 'loopback' });
  expect(server.requests).toEqual([]);
  write({ [FILE]: `${origin}:` });
  expect((await call()).content).toEqual([{ type: 'text', text: 'here' }]);
});
