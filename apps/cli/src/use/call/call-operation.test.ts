import type { ServerResponse } from 'node:http';
import { describe, expect, it } from 'vitest';
import { describeOperation } from '#content';
import { type Api, assetIn, capabilityIn, findOperation } from '#manifest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { hosted } from '../../../../../test/support/hosted.js';

const FILE = 'home/.config/frontdesk/credentials.yaml';
const body = (type: string) => ({
  content: {
    [type]: { schema: { properties: { n: { type: 'integer' }, doc: { type: 'string', format: 'binary' } } } },
  },
});
const key = (place: string) => ({ type: 'apiKey', in: place, name: 'Key' });
const secured = (name: string) => ({ get: { operationId: name, security: [{ [name]: [] }] } });
const SPEC = {
  openapi: '3.1.0',
  info: { version: '2' },
  paths: {
    '/items/{id}': {
      parameters: [
        { name: 'tag', in: 'query', schema: { type: 'array' } },
        { name: 'X-Trace', in: 'header' },
        { name: 'theme', in: 'cookie' },
      ],
      delete: { operationId: 'json', requestBody: body('application/json') },
    },
    '/form': { post: { operationId: 'form', requestBody: body('application/x-www-form-urlencoded') } },
    '/upload': { post: { operationId: 'upload', requestBody: body('multipart/form-data') } },
    '/h': secured('header'),
    '/q': secured('query'),
    '/c': secured('cookie'),
  },
  components: { securitySchemes: { header: key('header'), query: key('query'), cookie: key('cookie') } },
};

/** A team's server, and a registry that knows its API. */
async function machine(answer: Parameters<typeof recordingServer>[0] = () => ({ done: true }), entry?: string) {
  const server = await recordingServer(answer);
  const files = { 'api:shop': { 'api.json': JSON.stringify({ ...SPEC, servers: [{ url: `${server.url}/v2` }] }) } };
  const { view, blobs } = hosted('apis: [{ name: shop, spec: api.json }]', files);
  const registry = await recordingServer((response, { url }) => {
    const id = /(?:tool|operation):[^&]+/.exec(decodeURIComponent(url))![0];
    const capability = capabilityIn(view(), id);
    if (!capability) return response.writeHead(404).end();
    const { asset, key: name } = assetIn(view(), id)!;
    const { version, operation } = findOperation(asset.content as Api, name)!;
    const resolved = JSON.parse(Buffer.from(blobs.get(version.resolved.digest)!).toString());
    return { ...capability, operation: describeOperation(resolved, version, operation) };
  });
  const env = { HOME: 'home', FRONTDESK_URL: registry.url, FRONTDESK_TOKEN: 'registry-token', VARIABLE: 'k=&1' };
  const { cli, write } = workspace(entry ? { [FILE]: `${server.url}: ${entry}` } : {}, env);
  return { ...server, write, call: (words: string) => cli(`call team/shop/${words}`) };
}

describe('an operation', () => {
  it('gets each argument in its place, and no token', async () => {
    const { call, requests } = await machine();
    const run = await call('json@2 id=a/b tag=["x","y"] X-Trace=007 theme=dark n=7 doc=é');
    expect(run).toMatchObject({ code: 0, stdout: '{"done":true}\n' });
    const headers = { 'x-trace': '007', cookie: 'theme=dark', 'content-type': 'application/json' };
    expect(requests).toMatchObject([
      { method: 'DELETE', url: '/v2/items/a%2Fb?tag=x&tag=y', headers, body: '{"n":7,"doc":"é"}' },
    ]);
    expect(JSON.stringify(requests)).not.toMatch(/authorization|registry-token/);
  });

  it.each(['form', 'upload'])('%s sends a form that can be parsed', async (name) => {
    const { call, requests } = await machine();
    await call(`${name} n=7 doc=a&é`);
    const { body: sent, headers } = requests[0]!;
    const form = await new Response(sent, { headers: { 'content-type': headers['content-type']! } }).formData();
    const doc = form.get('doc')!;
    expect([form.get('n'), name === 'upload' ? await (doc as File).text() : doc]).toEqual(['7', 'a&é']);
  });

  it.each(['json', 'json id=..', 'header typo=1', 'json id=1 n=x', 'header --server ftp://a'])(
    '%s is wrong usage',
    async (words) => {
      const { call, requests } = await machine();
      expect([(await call(words)).code, requests]).toEqual([2, []]);
    },
  );

  it('shows the body of a failure, and keeps large numbers and bytes exact', async () => {
    const { call } = await machine((response, { url }) =>
      url === '/v2/h'
        ? response.writeHead(409, { 'content-type': 'application/json' }).end('{"id":9007199254740993}')
        : response.end(Buffer.from([0xff, 0])),
    );
    expect(await call('header')).toMatchObject({
      code: 1,
      stdout: '{"id":9007199254740993}\n',
      stderr: expect.stringContaining('409 Conflict'),
    });
    expect((await call('header --json')).json()).toMatchObject({
      ok: false,
      status: 409,
      text: '{"id":9007199254740993}',
    });
    expect((await call('query --json')).json()).toMatchObject({ ok: true, body_base64: '/wA=' });
  });

  it.each<[string, (response: ServerResponse) => void]>([
    ['timeout', () => {}],
    ['reply_too_large', (response) => void response.end(Buffer.alloc(9 * 2 ** 20))],
    ['connection_closed', (response) => void response.destroy()],
  ])('ends in %s, and is called only once', async (code, answer) => {
    const { call, requests } = await machine(answer);
    const run = await call(`form --json --timeout ${code === 'timeout' ? 1 : 60}`);
    expect([run.code, run.json(), requests.length]).toMatchObject([
      1,
      { code, detail: expect.stringContaining('operation may have run') },
      1,
    ]);
  });
});

describe('credentials', () => {
  it.each([
    ['header', { headers: { key: 'k=&1' }, url: '/v2/h' }],
    ['query', { url: '/v2/q?Key=k%3D%261' }],
    ['cookie', { headers: { cookie: 'Key=k=&1' } }],
  ])('are named by a 401, and an API key goes in the %s', async (name, expected) => {
    const { call, write, requests } = await machine((response) => response.writeHead(401).end());
    write({ [FILE]: /"(.*)"/.exec((await call(name)).stderr)![1]! });
    const run = await call(name);
    expect(requests[1]).toMatchObject(expected);
    expect(run.stderr).toContain('refused your credential');
    expect(run.stderr).not.toMatch(/k=&1|k%3D/);
  });

  it('win over arguments, and reach no other origin by a redirect or by --server', async () => {
    const other = await recordingServer(() => ({}));
    const entry = '{ token: { env: VARIABLE }, api_key: { env: VARIABLE }, headers: { X-Trace: mine } }';
    const { call, requests } = await machine(
      (response) => response.writeHead(307, { location: other.url }).end(),
      entry,
    );
    expect([(await call('json id=1 X-Trace=theirs')).code, other.requests]).toEqual([1, []]);
    expect(requests[0]!.headers).toMatchObject({ authorization: 'Bearer k=&1', 'x-trace': 'mine' });
    await call(`header --server ${other.url}/beta/`);
    expect(other.requests[0]!.url).toBe('/beta/h');
    expect(JSON.stringify(other.requests)).not.toMatch(/k=&1|mine/);
  });

  it("cannot be the registry's token", async () => {
    const { call, requests } = await machine(undefined, '{ api_key: { env: FRONTDESK_TOKEN } }');
    expect([(await call('header --json')).json().code, requests]).toEqual(['credentials_invalid', []]);
  });

  it('from an OAuth client are renewed once after a 401', async () => {
    let issued = 0;
    const issuer = await recordingServer(() => ({ access_token: `t${++issued}` }));
    const entry = `{ oauth: { token_url: "${issuer.url}", client_id: me, client_secret: { env: VARIABLE } } }`;
    const { call, requests } = await machine((response) => response.writeHead(401).end(), entry);
    await call('form');
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer t1', 'Bearer t2']);
  });
});
