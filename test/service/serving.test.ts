import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Desk, DOCUMENT, startDesk } from '../support/desk.js';
import { NETWORKING, offering } from '../support/manifests.js';
import { query } from '../support/sql.js';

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
