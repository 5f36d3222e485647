import { describe, expect, it } from 'vitest';
import { Dialler } from '#outbound';
import { createAuthority } from '../../support/certificates.js';
import { eventually } from '../../support/processes.js';
import { listing, proberWith, type Script, speaking, startScripted } from '../../support/scripted-server.js';

const probe = proberWith();
const modern = speaking('modern');

const replying =
  (status: number, type = 'text/plain', body = 'SECRET'): Script =>
  (_, response) =>
    response.writeHead(status, { 'content-type': type }).end(body);

const repeating =
  (type: string, chunk: string): Script =>
  (_, response) => {
    response.writeHead(200, { 'content-type': type }).write(chunk);
    const timer = setInterval(() => response.write(chunk), 5);
    response.on('close', () => clearInterval(timer));
  };

/** An HTTP+SSE server, which refuses a POST to its stream. */
const overSse =
  (script: Script): Script =>
  (seen, response) =>
    (seen.verb === 'GET' ? script : replying(405))(seen, response);

describe('a server that is down', () => {
  it.each<[string, string, Script, number?]>([
    ['hangs', 'timeout', () => {}, 1000],
    ['drips', 'slow_reply', repeating('application/json', ' '), 2000],
    ['streams for ever', 'endless_stream', repeating('text/event-stream', ': SECRET\n\n'), 2000],
    ['floods a stream', 'endless_stream', repeating('text/event-stream', 'x'.repeat(1 << 20))],
    ['floods a reply', 'reply_too_large', repeating('application/json', ' '.repeat(1 << 20))],
    ['shows a login page', 'html_page', replying(200, 'text/html; charset=utf-8')],
    ['speaks something else', 'protocol_error', replying(200, 'application/json', '{"SECRET":1}')],
    ['has no such path', 'http_error', replying(404, 'text/html')],
    ['hangs up', 'connection_closed', ({ socket }) => socket.destroy()],
    ['does not speak HTTP', 'protocol_error', ({ socket }) => socket.end('SECRET\r\n')],
    ['never names its SSE endpoint', 'endless_stream', overSse(repeating('text/event-stream', ':\n\n')), 2000],
    ['ends its SSE stream', 'connection_closed', overSse(replying(200, 'text/event-stream', 'retry: 1\n\n'))],
    [
      'names an SSE endpoint elsewhere',
      'protocol_error',
      overSse(repeating('text/event-stream', 'event: endpoint\ndata: http://SECRET.test/\n\n')),
    ],
  ])('because it %s is told as %s', async (_, reason, script, deadlineMs = 30_000) => {
    const server = await startScripted(script);
    expect(await probe(server.url, { deadlineMs })).toEqual({
      status: 'down',
      reason,
      detail: expect.not.stringMatching(/secret/i),
    });
    await eventually(() => expect(server.sockets.filter((socket) => !socket.destroyed)).toEqual([]));
  });

  it('is asked only once after a 5xx', async () => {
    const server = await startScripted(replying(503));
    expect(await probe(server.url)).toMatchObject({ status: 'down', reason: 'server_error' });
    expect(server.requests).toHaveLength(1);
  });

  it('has a reason for each way of not connecting', async () => {
    const server = await startScripted(modern);
    expect((await probe(server.url.replace('http', 'https'))).reason).toBe('tls_error');
    server.stop();
    expect((await probe(server.url)).reason).toBe('connection_refused');
    expect((await probe('ftp://a.test')).reason).toBe('invalid_url');
    expect((await probe('http://a.test')).reason).toBe('dns_failure');
    const stalled = proberWith({}, () => new Promise(() => {}));
    expect((await stalled('http://a.test', { deadlineMs: 100 })).reason).toBe('dns_failure');
  });

  it('has a bad certificate if it is unknown, expired or for another name', async () => {
    const authority = await createAuthority();
    const trusting = proberWith({ caFile: authority.certFile });
    const serving = async (names: string[], expired = false) =>
      (await startScripted(modern, { tls: await authority.issue({ names, expired }) })).url;
    expect((await trusting(await serving(['127.0.0.1']))).status).toBe('up');
    for (const result of [
      await probe(await serving(['127.0.0.1'])),
      await trusting(await serving(['127.0.0.1'], true)),
      await trusting(await serving(['other.test'])),
    ])
      expect(result).toMatchObject({ status: 'down', reason: 'bad_certificate' });
  });
});

it.each([
  replying(401),
  replying(403, 'text/html'),
  overSse(replying(401)),
  replying(400, 'text/html', '<h1>No required SSL certificate was sent</h1>'),
])('is up when it asks for a credential (%#)', async (script) => {
  const result = await probe((await startScripted(script)).url);
  expect(result).toMatchObject({ status: 'up', reason: 'credentials_needed', open: false });
  expect(result.offer).toBeUndefined();
});

describe('redirects', () => {
  const redirecting = (status: number, location: string) =>
    startScripted((seen, response) =>
      seen.url === '/mcp' ? response.writeHead(status, { location }).end() : speaking('legacy')(seen, response),
    );

  it.each([307, 308])('follows a same-origin %i with its body', async (status) => {
    expect((await probe((await redirecting(status, '/mcp/')).url)).offer?.tools).toHaveLength(1);
  });

  it('follows no other', async () => {
    const other = await startScripted(modern);
    const cases = { 301: '/mcp/', 302: '/mcp/', 303: '/mcp/', 307: other.url, 308: '/mcp' };
    for (const [status, location] of Object.entries(cases)) {
      const { url } = await redirecting(Number(status), location);
      expect(await probe(url)).toMatchObject({ status: 'down', reason: 'redirect' });
    }
    expect(other.sockets).toEqual([]);
  });
});

describe('names', () => {
  it('follows a server that moves, and dials the address that it checked', async () => {
    const old = await startScripted(speaking('legacy', listing('old')));
    const moved = await startScripted(speaking('legacy', listing('moved')), { host: '127.0.0.2', port: old.port });
    const url = `http://mcp.test:${old.port}/mcp`;
    const changing = (allow: string[]) => {
      const answers = ['127.0.0.1'];
      return proberWith({ allow }, async () => [answers.pop() ?? '127.0.0.2']);
    };

    const narrow = changing(['127.0.0.1']);
    expect((await narrow(url)).offer?.tools[0].name).toBe('old');
    expect(await narrow(url)).toMatchObject({ status: 'blocked', reason: 'not_allowed' });
    expect(moved.sockets).toEqual([]);
    expect(old.requests[0].headers.host).toBe(`mcp.test:${old.port}`);

    const wide = changing([]);
    expect([await wide(url), await wide(url)].map(({ offer }) => offer?.tools[0].name)).toEqual(['old', 'moved']);
  });
});

describe('fallbacks', () => {
  it('are left alone while the endpoint is up', async () => {
    const [endpoint, spare] = [await startScripted(replying(401)), await startScripted(modern)];
    expect(await probe(endpoint.url, { fallbacks: [spare.url] })).not.toHaveProperty('fallback');
    expect(spare.sockets).toEqual([]);
  });

  it('are tried no further than the tenth', async () => {
    const server = await startScripted((_, response) => response.writeHead(503).end());
    const fallbacks = Array.from({ length: 50 }, (_, index) => `${server.url}/${index}`);
    await proberWith()(server.url, { fallbacks });
    expect(server.requests).toHaveLength(11);
  });

  it('are tried together, and chosen in declared order', async () => {
    const [down, quick, guarded] = await Promise.all(
      [replying(500), modern, replying(401)].map((s) => startScripted(s)),
    );
    const slow = await startScripted(async (seen, response) => {
      await eventually(() => expect(quick.requests).toHaveLength(2));
      modern(seen, response);
    });
    const probed = (...fallbacks: string[]) => probe(down.url, { fallbacks });
    const chosen = { status: 'up', reason: 'using_fallback', fallback: slow.url };
    expect(await probed(down.url, slow.url, quick.url)).toMatchObject(chosen);
    expect(await probed(guarded.url)).toMatchObject({ reason: 'credentials_needed', fallback: guarded.url });
    expect(await probed('http://a.test')).toMatchObject({ status: 'down', reason: 'server_error' });
  });
});

describe('post', () => {
  const post = (url: string, allowLoopback = true, deadlineMs = 30_000) =>
    new Dialler({ allowLoopback }).post(url, { headers: { 'x-a': 'b' }, body: 'é', deadlineMs });

  it('returns the status and headers, even of a redirect, without waiting for the body', async () => {
    const server = await startScripted((_, response) => response.writeHead(307, { location: '/b' }).write('moved'));
    const reply = await post(server.url);
    expect([reply.status, reply.headers.location]).toEqual([307, '/b']);
    expect(server.requests).toMatchObject([{ body: 'é', headers: { 'x-a': 'b', 'content-length': '2' } }]);
  });

  it('rejects with the rule or the reason', async () => {
    const server = await startScripted(() => {});
    await expect(post(server.url, false)).rejects.toMatchObject({ blocked: true, reason: 'loopback' });
    expect(server.sockets).toEqual([]);
    await expect(post(server.url, true, 100)).rejects.toMatchObject({ blocked: false, reason: 'timeout' });
  });
});
