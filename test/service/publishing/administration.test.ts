import { describe, expect, it, vi } from 'vitest';
import { DOCUMENT, sharedDesk, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { query } from '../../support/sql.js';

const desk = await sharedDesk();

const statusAt = async (host: string) => (await desk.call('GET', DOCUMENT, { host })).status;
const at = (...hosts: string[]) => ({ ...offering('a'), hosts });

describe('domains and hosts', () => {
  it('lets a publisher use only its own domain and granted hosts', async () => {
    const token = await desk.token(['publish:team']);
    const publish = async (orgId: string, host: string) => (await desk.publish(orgId, at(host), { token })).json.code;
    expect(await publish('team', 'team.internal')).toBe('domain_not_found');
    expect((await desk.admin('PUT', '/v1/domains/team', { json: { hosts: ['Team.Internal.'] } })).status).toBe(201);
    expect(await publish('team', 'bank.internal')).toBe('host_not_granted');
    expect(await publish('bank', 'team.internal')).toBe('insufficient_scope');
    expect(await statusAt('team.internal')).toBe(404);
    expect(await publish('team', 'team.internal')).toBeUndefined();
    expect(await statusAt('team.internal')).toBe(200);
  });

  it('serves a manifest that names no host at every granted one', async () => {
    await desk.publish('stock', offering('a'));
    await desk.admin('PUT', '/v1/domains/stock/hosts/stock.internal');
    expect(await statusAt('stock.internal')).toBe(200);
    await desk.admin('DELETE', '/v1/domains/stock/hosts/stock.internal');
    expect(await statusAt('stock.internal')).toBe(404);
  });

  it('stops serving a host that the manifest drops, and calls that breaking', async () => {
    await desk.publish('moving', at('old.internal', 'new.internal'));
    const { json } = await desk.publish('moving', at('new.internal'));
    expect(json.changes).toMatchObject([{ subject: 'host:old.internal', breaking: true }]);
    expect([await statusAt('old.internal'), await statusAt('new.internal')]).toEqual([404, 200]);
  });

  it('does not let a rollback bring back a revoked host', async () => {
    await desk.publish('undo', at('was.internal'));
    await desk.publish('undo', at('is.internal'));
    await desk.admin('DELETE', '/v1/domains/undo/hosts/was.internal', {
      headers: { 'content-type': 'application/json' },
    });
    const reply = await desk.admin('POST', '/v1/domains/undo/rollback', { json: { revision: 1 } });
    expect(reply.json.code).toBe('host_not_granted');
  });

  it("gives no one another domain's host or the registry's own, and leaves nothing of the attempt", async () => {
    await desk.publish('first', at('first.internal'));
    expect((await desk.publish('second', at('free.internal', 'first.internal'))).json.code).toBe('host_taken');
    expect((await desk.admin('PUT', '/v1/domains/first/hosts/127.0.0.1')).json.code).toBe('host_taken');
    expect((await desk.admin('GET', '/v1/domains/second')).status).toBe(404);
  });

  it('retires a domain: its hosts are free, its history stays, and its numbers go on', async () => {
    await desk.publish('gone', at('gone.internal'));
    const token = await desk.token(['publish:gone']);
    expect((await desk.admin('DELETE', '/v1/domains/gone')).status).toBe(204);
    expect([await statusAt('gone.internal'), (await desk.document('gone')).status]).toEqual([404, 404]);
    expect((await desk.publish('gone', offering('a'), { token })).status).toBe(404);
    expect((await desk.admin('GET', '/v1/domains/gone/revisions')).json.revisions).toHaveLength(1);
    expect((await desk.publish('heir', at('gone.internal'))).status).toBe(201);

    await desk.admin('PUT', '/v1/domains/gone');
    expect((await desk.document('gone')).status).toBe(404);
    expect((await desk.publish('gone', offering('a'), { token })).json.revision).toBe(2);
  });

  it('lists domains in pages, each once', async () => {
    for (const orgId of ['page-c', 'page-a', 'page-b']) await desk.publish(orgId, offering('a'));
    const first = (await desk.call('GET', '/v1/domains?limit=2&cursor=page')).json;
    const second = (await desk.call('GET', `/v1/domains?limit=1&cursor=${first.next_cursor}`)).json;
    expect([...first.domains, ...second.domains].map((item) => item.org_id)).toEqual(['page-a', 'page-b', 'page-c']);
    expect(first.domains[0].granted_hosts).toBeUndefined();
  });
});

describe('API tokens', () => {
  const issue = async (json: object) =>
    (await desk.admin('POST', '/v1/tokens', { json: { name: 'ci', ...json } })).json;
  const statusWith = async (token: string) => (await desk.call('GET', DOCUMENT, { token })).status;

  it('are shown once, and never stored or logged', async () => {
    const { token, id } = await issue({ scopes: ['catalog:read'] });
    await desk.call('DELETE', `/v1/tokens/${token}?token=${token}`, { token });
    const listed = await desk.admin('GET', '/v1/tokens');
    const stored = JSON.stringify(await query(desk.databaseUrl, 'SELECT * FROM api_tokens'));
    expect(listed.text).toContain(id);
    expect(listed.text + stored + desk.logs.join()).not.toContain(token);
    expect(desk.logs.join()).not.toContain(desk.adminToken);
  });

  it('stop working when revoked, on other replicas too', async () => {
    const { token, id } = await issue({});
    const other = await startDesk({ DATABASE_URL: desk.databaseUrl });
    expect([await statusWith(token), (await other.call('GET', DOCUMENT, { token })).status]).toEqual([200, 200]);
    await desk.admin('DELETE', `/v1/tokens/${id}`);
    expect(await statusWith(token)).toBe(401);
    await expect.poll(async () => (await other.call('GET', DOCUMENT, { token })).status).toBe(401);
    await other.stop();
  });

  it('stop working when they expire, by default after 90 days', async () => {
    const [usual, lasting] = [await issue({}), await issue({ expires_at: null })];
    const statusesIn = async (days: number) => {
      vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + days * 86_400_000 });
      const statuses = [await statusWith(usual.token), await statusWith(lasting.token)];
      vi.useRealTimers();
      return statuses;
    };
    expect(await statusesIn(89)).toEqual([200, 200]);
    expect(await statusesIn(91)).toEqual([401, 200]);
  });

  it('are listed in pages', async () => {
    await Promise.all([issue({}), issue({})]);
    const all = (await desk.admin('GET', '/v1/tokens')).json.tokens;
    const first = (await desk.admin('GET', '/v1/tokens?limit=1')).json;
    const rest = (await desk.admin('GET', `/v1/tokens?cursor=${first.next_cursor}`)).json;
    expect([...first.tokens, ...rest.tokens]).toEqual(all);
  });
});
