import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { recordingServer } from '../../../test/support/cli.js';
import { freePort } from '../../../test/support/free-port.js';
import { collect, FrontdeskClient, ProblemError, UnreachableError } from './index.js';

describe('requests', () => {
  it('keeps a path prefix, repeats query keys and quotes If-Match, also for 0', async () => {
    const server = await recordingServer(() => ({ digest: 'd' }));
    const client = new FrontdeskClient({ url: `${server.url}/desk/`, token: 'secret' });
    await client.revisions.publish(
      'pay',
      { body: 'org_id: pay' },
      { ifMatch: 0, ancestor: ['a', 'b'], force: undefined },
    );
    expect(server.requests).toMatchObject([
      {
        method: 'PUT',
        url: '/desk/v1/domains/pay/manifest?ancestor=a&ancestor=b',
        headers: { authorization: 'Bearer secret', 'if-match': '"0"', 'content-type': 'application/yaml' },
        body: 'org_id: pay',
      },
    ]);
  });

  it('never lets a value change the route', async () => {
    const server = await recordingServer(() => ({ hosts: [] }));
    const client = new FrontdeskClient({ url: server.url });
    await expect(client.hosts.revoke('pay', '..')).rejects.toThrow('not a name');
    await client.hosts.revoke('pay', 'a/../b?c');
    expect(server.requests.map(({ url }) => url)).toEqual(['/v1/domains/pay/hosts/a%2F..%2Fb%3Fc']);
  });

  it('walks pages through a custom fetch, and only as far as it is asked', async () => {
    const cursors: (string | null)[] = [];
    const fetch: typeof globalThis.fetch = async (url) => {
      const cursor = new URL(url as string).searchParams.get('cursor');
      cursors.push(cursor);
      return Response.json(cursor ? { domains: ['c'] } : { domains: ['a', 'b'], next_cursor: 'b' });
    };
    const client = new FrontdeskClient({ url: 'https://registry.test', fetch });
    expect(await collect(client.domains.all())).toEqual(['a', 'b', 'c']);
    expect(await collect(client.domains.all(), 2)).toEqual(['a', 'b']);
    expect(cursors).toEqual([null, 'b', null]);
  });
});

describe('failures', () => {
  it('carries the problem document and Retry-After', async () => {
    const problem = { code: 'database_unavailable', detail: 'Down.', status: 503 };
    const server = await recordingServer((response) =>
      response.writeHead(503, { 'retry-after': '5' }).end(JSON.stringify(problem)),
    );
    const error = await new FrontdeskClient({ url: server.url }).tokens.delete('a').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ProblemError);
    expect(error).toMatchObject({ code: problem.code, message: 'Down.', problem, retryAfterSeconds: 5 });
  });

  it.each(['<html>Sign in</html>', '{"hello":1}', 'null', ''])('takes no success from a 200 with %j', async (body) => {
    const client = new FrontdeskClient({ url: (await recordingServer((response) => response.end(body))).url });
    await expect(client.domains.list()).rejects.toMatchObject({ code: 'unexpected_reply' });
    await expect(client.domains.delete('pay')).rejects.toMatchObject({ code: 'unexpected_reply' });
  });

  it('follows no redirect', async () => {
    const elsewhere = await recordingServer(() => ({ domains: [] }));
    const server = await recordingServer((response) => response.writeHead(307, { location: elsewhere.url }).end());
    const client = new FrontdeskClient({ url: server.url, token: 'secret' });
    await expect(client.domains.list()).rejects.toThrow(`redirects to ${elsewhere.url}`);
    expect(elsewhere.requests).toEqual([]);
  });

  it('names the reason why nothing answers', async () => {
    const client = new FrontdeskClient({ url: `http://127.0.0.1:${await freePort()}` });
    await expect(client.domains.list()).rejects.toThrow(/Cannot reach .*ECONNREFUSED/);
  });

  it('gives up on a reply that never ends', async () => {
    const server = await recordingServer((response) => void response.write('{'));
    const error = await new FrontdeskClient({ url: server.url, timeoutMs: 50 }).domains
      .list()
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnreachableError);
    expect(error.message).toContain('in time');
  });

  it("rejects with the caller's own reason when cancelled", async () => {
    const stop = new AbortController();
    const server = await recordingServer(() => stop.abort('enough'));
    await expect(new FrontdeskClient({ url: server.url, signal: stop.signal }).domains.list()).rejects.toBe('enough');
  });

  it('shows its token neither in an error nor when logged', async () => {
    const client = new FrontdeskClient({ url: (await recordingServer(() => ({}))).url, token: 'hunter2\nx' });
    const error = await client.domains.list().catch((thrown) => thrown);
    expect(error.message).toContain('printable ASCII');
    expect(inspect([client, error], { depth: 5 })).not.toContain('hunter2');
  });
});
