import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { FORMAT_FOLDERS, FORMATS, llmsTxt } from '#formats';
import { ANONYMOUS, digestOf } from '#manifest';
import { workspace } from '../../support/cli.js';
import { type Desk, DOCUMENT, startDesk } from '../../support/desk.js';
import { hosted, publishHosted } from '../../support/hosted.js';
import { NETWORKING, offering } from '../../support/manifests.js';
import { query } from '../../support/sql.js';

const host = 'api.networking.internal';
let desk: Desk;
const read = (options = {}) => desk.call('GET', DOCUMENT, { host, ...options });

beforeAll(async () => {
  desk = await startDesk();
  await desk.publish('networking-core', NETWORKING);
  await desk.publish('quiet', { hosts: ['quiet.internal'], description: 'Hush', skills: [{ name: 'whisper' }] });
});
afterAll(() => desk.stop());

describe("a team's document", () => {
  it('shows an anonymous caller the public entries', async () => {
    expect((await read()).json).toEqual({
      org_id: 'networking-core',
      description: 'Cloud networking - VPCs, DNS and load balancers. Café – 5 €.',
      mcp_servers: {
        terraform: {
          endpoint: 'https://mcp.networking.internal/v1/terraform',
          auth_required: ['oauth2'],
          scopes: ['tf:plan'],
          status: 'unknown',
          tools: [{ name: 'plan', description: 'Show what a Terraform change would do.' }],
        },
      },
      skills: [
        {
          name: 'open-port',
          description: 'Request a firewall change.',
          requires: ['mcp:terraform', 'skill:appsec/threat-model'],
        },
      ],
      agents: [],
      prompts: [],
      supported_protocols: ['mcp-v1.2'],
      contact: 'platform-engineering@example.com',
      revision: 1,
    });
  });

  it.each(['API.Networking.INTERNAL', `${host}:8443`, `${host}.`, `${host}.:443`])(
    'is found at %s',
    async (spelling) => {
      expect((await read({ host: spelling })).text).toBe((await read()).text);
    },
  );

  it('is the same by path, and with a query string', async () => {
    const { text } = await read();
    expect((await desk.document('networking-core')).text).toBe(text);
    expect((await desk.call('GET', `${DOCUMENT}?fresh=1`, { host })).text).toBe(text);
  });

  it.each(['nobody.internal', '__proto__', 'networking-core'])('is not found at %s', async (unknown) => {
    const reply = await read({ host: unknown });
    expect([reply.status, reply.json.code]).toEqual([404, 'domain_not_found']);
    expect(reply.headers['content-type']).toContain('application/problem+json');
  });

  it("is listed at the registry's own host for those who can see it", async () => {
    const listed = async (token?: string) => (await desk.call('GET', DOCUMENT, { token })).json.domains;
    expect(await listed()).toMatchObject([{ hosts: [host], url: `${desk.url}/domains/networking-core${DOCUMENT}` }]);
    expect(await listed(desk.adminToken)).toMatchObject([{ org_id: 'networking-core' }, { org_id: 'quiet' }]);
  });
});

describe('HTTP', () => {
  it('answers a first read and a cached one with the same headers', async () => {
    await desk.publish('fresh', offering('a'));
    const [first, second] = [await desk.document('fresh'), await desk.document('fresh')];
    expect({ ...second.headers, date: '' }).toEqual({ ...first.headers, date: '' });
  });

  it('answers HEAD with the headers of GET and no body', async () => {
    const options = { host, headers: { 'accept-encoding': 'gzip' } };
    const [head, get] = [await desk.call('HEAD', DOCUMENT, options), await read(options)];
    expect([head.status, head.text]).toEqual([200, '']);
    expect({ ...head.headers, date: '' }).toEqual({ ...get.headers, date: '' });
    expect(head.headers['content-length']).toBe(String(get.bytes.length));
    expect(Math.abs(Date.parse(head.headers.date) - Date.parse(get.headers.date))).toBeLessThan(60_000);
  });

  it('sends the same document on a connection that is to be closed', async () => {
    const [kept, closed] = [await read(), await read({ headers: { connection: 'close' } })];
    expect([kept.headers.connection, closed.headers.connection]).toEqual(['keep-alive', 'close']);
    expect(closed.bytes).toEqual(kept.bytes);
  });

  it('answers 304, with its ETag, to any form of a matching tag', async () => {
    const { etag } = (await read()).headers;
    for (const known of [etag, `W/${etag}`, `"other", ${etag}`, '*']) {
      const reply = await read({ headers: { 'if-none-match': known } });
      expect([reply.status, reply.text, reply.headers.etag]).toEqual([304, '', etag]);
    }
    expect((await read({ headers: { 'if-none-match': '"other"' } })).status).toBe(200);
  });

  it.each([
    ['gzip', 'gzip', gunzipSync],
    ['gzip, deflate, br', 'br', brotliDecompressSync],
    ['br;q=0, gzip;q=0.5', 'gzip', gunzipSync],
    ['gzip;q=0', undefined, (bytes: Buffer) => bytes],
    ['deflate', undefined, (bytes: Buffer) => bytes],
  ])('honours Accept-Encoding: %s', async (accepted, encoding, decode) => {
    const reply = await read({ headers: { 'accept-encoding': accepted } });
    expect(reply.headers['content-encoding']).toBe(encoding);
    expect(decode(reply.bytes).toString()).toBe((await read()).text);
  });

  it('can be read from a page on any origin, refusals included', async () => {
    const preflight = await desk.call('OPTIONS', DOCUMENT, { host, headers: { origin: 'https://app.example' } });
    expect(preflight.status).toBe(204);
    expect(preflight.headers['access-control-allow-methods']).toBe('GET, HEAD, OPTIONS');
    expect(preflight.headers['access-control-allow-headers']).toContain('Authorization');
    for (const reply of [preflight, await read(), await desk.document('quiet')]) {
      expect(reply.headers['access-control-allow-origin']).toBe('*');
    }
  });

  it.each(['/ard/search', '/domains/quiet/ard/explore'])('lets a page post to %s', async (path) => {
    expect((await desk.call('OPTIONS', path)).headers['access-control-allow-methods']).toContain('POST');
  });

  it('lets a shared cache store only the anonymous view', async () => {
    const anonymous = await read();
    expect(anonymous.headers['cache-control']).toMatch(/^public/);
    expect(anonymous.headers.vary).toContain('Authorization');
    for (const token of [desk.adminToken, await desk.token([])]) {
      expect((await read({ token })).headers['cache-control']).toBe('private, no-cache');
    }
    expect((await desk.document('quiet')).headers['cache-control']).toBe('no-store');
    expect((await desk.admin('GET', '/v1/domains')).headers['cache-control']).toBe('no-store');
  });
});

describe('visibility', () => {
  it.each([
    [[], [], ['terraform']],
    [['publish:other'], ['other'], ['terraform']],
    [['catalog:read'], [], ['terraform', 'runbooks']],
    [['logs:read'], [], ['terraform', 'logs']],
    [['catalog:read'], ['appsec'], ['terraform', 'logs', 'runbooks']],
    [['publish:networking-core'], [], ['terraform', 'logs', 'runbooks']],
    [['admin'], [], ['terraform', 'logs', 'runbooks']],
  ])('shows scopes %j and groups %j the servers %j', async (scopes, groups, servers) => {
    const { json, text } = await read({ token: await desk.token(scopes, { groups }) });
    expect(Object.keys(json.mcp_servers)).toEqual(servers);
    expect(text.includes('mcp:logs')).toBe(servers.includes('logs'));
  });

  it('neither stores nor logs a private entry or a local path', async () => {
    const stored = JSON.stringify(await query(desk.databaseUrl, 'SELECT manifest FROM revisions'));
    expect(stored).toContain('terraform');
    expect(stored + desk.logs.join()).not.toMatch(/break-glass|someone/);
  });

  it('challenges for a domain with nothing public', async () => {
    const anonymous = await read({ host: 'quiet.internal' });
    expect(anonymous.status).toBe(401);
    expect(anonymous.headers['www-authenticate']).toMatch(/^Bearer .*scope="catalog:read"/);
    expect(anonymous.text).not.toContain('Hush');
    expect((await desk.document('quiet', { token: await desk.token(['other']) })).status).toBe(403);
    expect((await desk.document('quiet', { token: await desk.token(['catalog:read']) })).status).toBe(200);
  });

  it.each(['Bearer wrong', 'Basic YTpi', ''])(
    'refuses "Authorization: %s" even for a public document',
    async (value) => {
      const reply = await read({ headers: { authorization: value } });
      expect([reply.status, reply.json.code]).toEqual([401, 'invalid_token']);
    },
  );
});

describe('the other formats', () => {
  const ROOT = '/domains/shop';
  const skill = (name: string) => `---\nname: ${name}\ndescription: Does ${name}.\n---\nSteps.\r\n`;
  const YAML = `
org_id: shop
hosts: [shop.internal]
visibility: public
contact: shop@example.com
skills:
  - { name: refund, source: ./refund/SKILL.md }
  - { name: fraud, source: ./fraud/SKILL.md, visibility: internal }
agents: [{ name: clerk, description: Sells., a2a: { version: 1.0.0, endpoint: 'https://shop.internal/a2a' } }]
docs: [{ name: guide, path: ./guide }]
`;
  const FILES = {
    'skill:refund': {
      'SKILL.md': skill('refund'),
      'page.html': '<script>alert(1)</script>',
      'logo.SVG': '<svg onload="alert(1)"/>',
      'run.js': 'alert(1)',
      'form.pdf': Uint8Array.of(37, 80, 0, 255),
      'empty.txt': '',
    },
    'skill:fraud': { 'SKILL.md': skill('fraud') },
    'doc:guide': { 'Café 100% #1?.md': '# Coffee\n\nGrind it.\n' },
  };
  const get = (path: string, options = {}) => desk.call('GET', ROOT + path, options);
  const atHost = (path: string, options = {}) => desk.call('GET', path, { host: 'shop.internal', ...options });
  const escaped = (path: string) => path.split('/').map(encodeURIComponent).join('/');

  beforeAll(() => publishHosted(desk, YAML, FILES));

  it.each(['/llms.txt', '/.well-known/act.json', '/.well-known/agent-skills/refund.tar.gz'])(
    'serves %s alike by host and by path, first and cached, to HEAD and to a known tag',
    async (path) => {
      const [first, second, head] = [await get(path), await atHost(path), await desk.call('HEAD', ROOT + path)];
      expect([first.status, second.bytes]).toEqual([200, first.bytes]);
      for (const { headers } of [second, head])
        expect({ ...headers, date: '' }).toEqual({ ...first.headers, date: '' });
      expect(first.headers['content-security-policy']).toBe("sandbox; default-src 'none'");
      expect((await get(path, { headers: { 'if-none-match': first.headers.etag } })).status).toBe(304);
    },
  );

  it('links an entry to its file, whose bytes have the digest', async () => {
    const { skills, docs, agents } = (await get(DOCUMENT)).json;
    const { bytes } = await desk.call('GET', skills[0].url.slice(desk.url.length));
    expect([bytes.toString(), digestOf(bytes)]).toEqual([skill('refund'), skills[0].digest]);
    expect(docs).toEqual([{ name: 'guide', url: `${desk.url}${ROOT}/llms.txt` }]);
    expect(agents[0]).not.toHaveProperty('digest');
  });

  it.each([
    ['page.html', 'text/plain; charset=utf-8', undefined],
    ['logo.SVG', 'text/plain; charset=utf-8', undefined],
    ['run.js', 'text/plain; charset=utf-8', undefined],
    ['empty.txt', 'text/plain; charset=utf-8', undefined],
    ['form.pdf', 'application/octet-stream', 'attachment'],
  ])('never lets %s run as a page', async (name, type, disposition) => {
    for (const { bytes, headers } of [
      await get(`/files/skill/refund/${name}`),
      await atHost(`/.well-known/skills/refund/${name}`),
    ]) {
      expect(bytes).toEqual(Buffer.from(FILES['skill:refund'][name]));
      expect([headers['content-type'], headers['content-disposition']]).toEqual([type, disposition]);
      expect(headers['x-content-type-options']).toBe('nosniff');
      expect(headers['content-security-policy']).toContain('sandbox');
    }
  });

  it.each(['/files/skill/NAME/SKILL.md', '/.well-known/agent-skills/NAME/SKILL.md', '/act/n/skill/NAME.json'])(
    'answers for a hidden entry at %s as for none, whoever asked before',
    async (pattern) => {
      const refusal = async (name: string) => ({ ...(await get(pattern.replace('NAME', name))).json, request_id: '' });
      const before = await refusal('fraud');
      expect((await get(pattern.replace('NAME', 'fraud'), { token: desk.adminToken })).status).toBe(200);
      expect([before.status, await refusal('fraud'), await refusal('other')]).toEqual([404, before, before]);
    },
  );

  it.each([
    ['/files/skill/refund/%2e%2e%2ffraud%2fSKILL.md', 404],
    ['/files/skill/refund/', 404],
    ['/files/__proto__', 404],
    ['/files/%00', 404],
    ['/files/%zz', 400],
    ['/.well-known/webfinger', 400],
    [`/.well-known/webfinger?resource=acct:${'a'.repeat(2000)}@shop.internal`, 400],
  ])('refuses bad input %#', async (path, status) => {
    expect((await get(path)).status).toBe(status);
  });

  it("has no skills at the registry's own host, and no /files at a team's", async () => {
    for (const path of ['agent-skills/index.json', 'skills/index.json', 'skills/refund/SKILL.md'])
      expect((await desk.call('GET', `/.well-known/${path}`)).status).toBe(404);
    expect((await atHost('/files/skill/refund/SKILL.md')).status).toBe(404);
  });

  it("keeps ACT's own ETag strong, and its caching for anonymous callers", async () => {
    const { headers, json } = await get('/act/index.json', { headers: { 'accept-encoding': 'gzip' } });
    expect([headers.etag, headers['cache-control']]).toEqual([`"${json.etag}"`, 'public, max-age=300']);
    const own = await get('/.well-known/act.json', { token: desk.adminToken });
    expect([own.json.delivery, own.headers['cache-control']]).toEqual(['runtime', 'private, no-cache']);
    expect(own.headers['content-type']).toContain('profile=runtime');
    expect(own.headers.link).toBe(`<${desk.url}${ROOT}/.well-known/act.json>; rel="act"; profile="runtime"`);
  });

  it('redirects a former path within its root, where there is a document', async () => {
    const [former, present] = ['/.well-known/agent.json', '/.well-known/agent-card.json'];
    expect((await get(present)).status).toBe(200);
    expect(await atHost(former)).toMatchObject({ status: 301, headers: { location: present } });
    const { headers } = await get(former, { token: desk.adminToken });
    expect(headers).toMatchObject({ location: ROOT + present, 'cache-control': 'private, no-cache' });
    expect((await desk.call('GET', former, { host })).status).toBe(404);
  });

  it('keeps answers to different parameters apart', async () => {
    const ask = async (name: string) =>
      (await atHost(`/.well-known/webfinger?resource=acct:${name}@shop.internal`)).status;
    expect([await ask('clerk'), await ask('nobody'), await ask('clerk')]).toEqual([200, 404, 200]);
  });

  it('renders a document, or finds that there is none, once a month and once a revision', async () => {
    await desk.publish('empty', { org_id: 'empty', visibility: 'public' });
    const render = vi.spyOn(llmsTxt, 'render');
    onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
    const ask = async (search = '') => [
      (await desk.call('GET', `/domains/empty/llms.txt${search}`)).status,
      render.mock.calls.length,
    ];
    expect([await ask(), await ask()]).toEqual([
      [404, 1],
      [404, 1],
    ]);
    await desk.publish('empty', offering('a'));
    expect([await ask(), await ask('?fresh=1')]).toEqual([
      [200, 2],
      [200, 2],
    ]);
    vi.setSystemTime(Date.now() + 32 * 86_400_000);
    expect(await ask()).toEqual([200, 3]);
  });

  it('serves what `compile --out` writes, but for links and the revision', async () => {
    const files = Object.entries(FILES).flatMap(([reference, own]) =>
      Object.entries(own).map(([path, body]) => [`${reference.split(':')[1]}/${path}`, body]),
    );
    const { cli, cwd } = workspace(
      { 'library.yaml': YAML, ...Object.fromEntries(files) },
      { FRONTDESK_PUBLIC_URL: desk.url + ROOT },
    );
    const written = (await cli('compile --out site --json')).json().files;
    const view = hosted(YAML, FILES).view(ANONYMOUS);
    const paths = FORMAT_FOLDERS.flatMap((folder) => folder.names(view).map((name) => folder.prefix + name));
    expect(written).toEqual(expect.arrayContaining(paths.map((path) => `site${path}`)));
    for (const path of [
      ...paths,
      '/llms.txt',
      '/llms-full.txt',
      '/.well-known/act.json',
      '/.well-known/skills/index.json',
    ])
      expect((await get(escaped(path))).bytes, path).toEqual(readFileSync(join(cwd, 'site', path)));
    const site = (path: string) => JSON.parse(readFileSync(join(cwd, 'site', path), 'utf8'));
    expect({ ...site(DOCUMENT), revision: 1 }).toEqual((await get(DOCUMENT)).json);
    expect(site('/.well-known/agent.json')).toEqual(site('/.well-known/agent-card.json'));
  });

  it('describes each route once in /openapi.json, and counts requests by route', async () => {
    const { paths } = (await desk.call('GET', '/openapi.json')).json;
    const ids = Object.values<any>(paths).flatMap((item) => Object.values<any>(item).map((each) => each.operationId));
    expect(new Set(ids).size).toBe(ids.length);
    expect(Object.keys(paths)).toEqual(expect.arrayContaining(FORMATS.map(({ path }) => path)));
    const { parameters } = paths['/domains/{org_id}/files/{path}'].get;
    expect(parameters.map(({ name }) => name).toSorted()).toEqual(['org_id', 'path']);
    await get('/files/unheard-of');
    const { text } = await desk.call('GET', '/metrics');
    expect(text).toContain('route="/domains/:org_id/files/*"');
    expect(text).not.toContain('unheard-of');
  });
});
