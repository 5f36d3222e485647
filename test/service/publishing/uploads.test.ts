import { beforeAll, describe, expect, it } from 'vitest';
import { type Desk, sharedDesk } from '../../support/desk.js';
import { NETWORKING, offering, skillNames } from '../../support/manifests.js';

let desk: Desk;
beforeAll(async () => {
  desk = await sharedDesk();
  await desk.publish('networking-core', NETWORKING);
  await desk.publish('steady', offering('kept'));
});

describe('the same manifest is recognised', () => {
  const utf16 = Buffer.from(`\uFEFF${NETWORKING}`, 'utf16le');

  it.each([
    ['with a byte-order mark', `\uFEFF${NETWORKING}`],
    ['in UTF-16 LE', utf16],
    ['in UTF-16 BE', Buffer.from(utf16).swap16()],
    ['in Windows-1252', Buffer.from(NETWORKING.replace('–', '\x96').replace('€', '\x80'), 'latin1')],
    ['with CRLF and a leading ---', `---\n${NETWORKING}`.replaceAll('\n', '\r\n')],
    [
      'in other letter cases',
      NETWORKING.replace('oauth2', 'OAuth2').replace('[api.networking.internal]', 'API.networking.internal.'),
    ],
  ])('%s', async (_, body) => {
    expect((await desk.publish('networking-core', body)).json).toMatchObject({ revision: 1, created: false });
  });

  it.each([
    'application/x-www-form-urlencoded',
    'application/json',
    'text/plain; charset=utf-16',
    'multipart/form-data',
    'application/octet-stream',
    'yaml',
  ])('under the content type %s', async (type) => {
    const reply = await desk.publish('networking-core', NETWORKING, { headers: { 'content-type': type } });
    expect(reply.status).toBe(200);
  });
});

describe('a bad upload is refused with its cause, and the live revision stays', () => {
  const levels = Array.from({ length: 12 }, (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n},`.repeat(9)}]`);
  const oversized = `skills: []\n#${'x'.repeat(4 * 1024 * 1024)}`;

  it.each([
    ['broken YAML', 'skills:\n  - name: a\n    description: b: c\n', 422, /library\.yaml:3:\d+/],
    ['a binary file', Buffer.from('89504e470d0a1a0a0000000d49484452000000100000001008', 'hex'), 422, /binary/i],
    ['an empty body', '', 422, /empty/i],
    ['an unrelated file', 'books:\n  - title: Emma\n', 422, /not_a_manifest/],
    ['an alias bomb', `l0: &l0 [x]\n${levels.join('\n')}\nskills: [{ name: a, tags: *l12 }]`, 422, /alias_bomb/],
    ['too many bytes', oversized, 413, /4 MiB/],
    ['too many entries', offering(...Array.from({ length: 10_001 }, (_, n) => `s${n}`)), 422, /10,000/],
    ['too many levels', `skills: ${'['.repeat(50_000)}`, 422, /64/],
    ['a misspelt visibility', 'visibility: public\nskills: [{ name: a, visiblity: private }]', 422, /visiblity/],
    ["another domain's manifest", NETWORKING, 422, /networking-core.*steady/],
  ])('%s', async (_, body, status, cause) => {
    const reply = await desk.publish('steady', body);
    expect(reply.status).toBe(status);
    expect(reply.text).toMatch(cause);
    expect((await desk.document('steady')).json.revision).toBe(1);
  });

  it('too many bytes in chunks, with no length declared', async () => {
    const reply = await desk.publish('steady', oversized, { headers: { 'transfer-encoding': 'chunked' } });
    expect([reply.status, reply.json.code]).toEqual([413, 'too_large']);
  });

  it('a misspelt guard', async () => {
    const reply = await desk.publish('steady', offering('other'), { query: 'fail_on_braking=true' });
    expect([reply.status, reply.json.detail]).toEqual([400, expect.stringContaining('fail_on_braking')]);
  });
});

describe('awkward text', () => {
  it('is served as a name like any other', async () => {
    const names = ['__proto__', 'constructor', 'toString'];
    const servers = names.map((name) => ({ name, tools: [name] }));
    await desk.publish('constructor', { ...offering(...names), mcp_servers: servers });
    const { json } = await desk.document('constructor');
    expect([skillNames(json), Object.keys(json.mcp_servers)]).toEqual([names, names]);
  });

  it.each([
    ['PUT', '/v1/domains/nul/manifest', 'skills: [{ name: "a\\0b" }]'],
    ['PUT', '/v1/domains/nul/manifest', 'skills: [{ name: a, description: "\\0\\ud800", requires: ["skill:x/\\0"] }]'],
    ['PUT', '/v1/domains/nul/manifest?commit=%00', 'skills: []'],
    ['PUT', '/v1/domains/nul/manifest?commit=a&committed_at=0000-01-01T00:00:00Z', 'skills: [{ name: old }]'],
    ['PUT', '/v1/domains/%00/manifest', 'skills: []'],
    ['PUT', '/v1/domains/steady/hosts/%00', undefined],
    ['PUT', '/v1/domains/steady', '{"__proto__": {"hosts": 1}}'],
    ['PUT', '/v1/domains/steady', '{'],
    ['POST', '/v1/tokens', '{"name": "\\u0000"}'],
    ['POST', '/v1/tokens', '{"name": "a", "expires_at": "9999-12-31T23:59:59-23:00"}'],
    ['DELETE', '/v1/tokens/%00', undefined],
    ['GET', '/v1/tokens?cursor=%00', undefined],
    ['GET', '/v1/domains/steady/revisions/99999999999', undefined],
    ['GET', '/v1/domains/%E0%A4%A', undefined],
    ['GET', '/domains/%00/.well-known/agent-capabilities.json', undefined],
  ])('causes no server error in %s %s %s', async (method, path, body) => {
    expect((await desk.admin(method, path, { body })).status).toBeLessThan(500);
  });
});
