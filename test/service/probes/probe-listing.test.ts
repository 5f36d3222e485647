import { describe, expect, it } from 'vitest';
import { mcpTool } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';
import { answer, listing, proberWith, speaking, startScripted } from '../../support/scripted-server.js';

const probe = proberWith();

describe.each(['modern', 'legacy'] as const)('a %s server', (era) => {
  const probed = async (lists: Parameters<typeof speaking>[1]) =>
    probe((await startScripted(speaking(era, lists))).url);
  const offering = async (...tools: unknown[]) => (await probed({ 'tools/list': () => ({ tools }) })).offer!;

  it('is probed on one connection, at the URL as declared, with no GET and nothing left open', async () => {
    const server = await startScripted(speaking(era));
    const path = "/a/../custom//mcp/?tenant='x'&y=%2f";
    expect(await probe(server.origin + path)).toMatchObject({
      status: 'up',
      open: true,
      protocol: era === 'modern' ? '2026-07-28' : '2025-06-18',
      offer: { tools: [{ name: 'plan' }] },
    });
    expect(server.requests.map(({ rpc, verb }) => rpc.method ?? verb)).toEqual(
      era === 'modern'
        ? ['server/discover', 'tools/list']
        : ['server/discover', 'initialize', 'notifications/initialized', 'tools/list', 'DELETE'],
    );
    expect(new Set(server.requests.map(({ url }) => url))).toEqual(new Set([path]));
    await eventually(() => expect(server.sockets.map((socket) => socket.destroyed)).toEqual([true]));
  });

  it('gives 700 tools over many pages', async () => {
    const tools = Array.from({ length: 700 }, (_, n) => mcpTool(`tool_${n}`));
    const { offer } = await probed({
      'tools/list': ({ rpc }) => {
        const from = Number(rpc.params?.cursor ?? 0);
        return { tools: tools.slice(from, from + 7), nextCursor: from < 693 ? String(from + 7) : null };
      },
    });
    expect(offer!.tools.map(({ name }) => name)).toEqual(tools.map(({ name }) => name).toSorted());
  });

  it('is asked for the page after an empty cursor, and no further once a cursor repeats', async () => {
    const { offer } = await probed({
      'tools/list': ({ rpc }) => ({
        tools: [mcpTool('a'), mcpTool(rpc.params?.cursor === '' ? 'c' : 'b')],
        nextCursor: '',
      }),
    });
    expect(offer!.tools.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  });

  it('gives resources, templates and prompts', async () => {
    const resources = { 'resources/list': () => ({ resources: [{ name: 'r', uri: 'x:/r', mimeType: 'text/plain' }] }) };
    const { offer } = await probed({
      ...resources,
      'resources/templates/list': () => ({ resourceTemplates: [{ name: 't', uriTemplate: 'x:/{t}' }] }),
      'prompts/list': () => ({ prompts: [{ name: 'p', arguments: [{ name: 'a', required: true }] }] }),
    });
    expect(offer).toMatchObject({
      resources: [
        { name: 'r', uri: 'x:/r', mime_type: 'text/plain' },
        { name: 't', uri: 'x:/{t}', template: true },
      ],
      prompts: [{ name: 'p', arguments: [{ name: 'a', required: true }] }],
    });
    expect((await probed(resources)).offer!.resources).toHaveLength(1);
  });

  it('keeps descriptions as written, and only the four hints', async () => {
    const description = '  # Plan\n\n> **Careful** <b>here</b> &amp; `there`\r\n';
    const annotations = { title: 'Plan', destructiveHint: false, readOnlyHint: 'yes' };
    expect((await offering(mcpTool('plan', { description, annotations }))).tools).toEqual([
      { name: 'plan', description, input_schema: { type: 'object' }, annotations: { destructiveHint: false } },
    ]);
  });

  it('has its invalid tools named and the rest kept', async () => {
    const deep = JSON.parse(`${'{"not":'.repeat(200)}{}${'}'.repeat(200)}`);
    const bad = [{ name: 'bare' }, mcpTool('deep', { inputSchema: deep }), mcpTool('n\0\uD800'), null];
    const { tools, invalid } = await offering(...bad, mcpTool('x'.repeat(999)), mcpTool('good'));
    expect(tools.map(({ name }) => name)).toEqual(['good']);
    expect(invalid.map(({ name }) => name)).toEqual(['(unnamed)', 'bare', 'deep', 'n\uFFFD\uFFFD', 'x'.repeat(256)]);
  });

  it('has a digest that ignores order', async () => {
    const one = await offering(mcpTool('a', { inputSchema: { type: 'object', title: 'A' } }), mcpTool('b'));
    const other = await offering(mcpTool('b'), mcpTool('a', { inputSchema: { title: 'A', type: 'object' } }));
    expect(other.digest).toBe(one.digest);
    const { url } = await startScripted(speaking(era, listing('a', 'b')));
    const { offer } = await probe(url, { knownDigest: one.digest });
    expect(await probe(url, { knownDigest: offer!.digest })).not.toHaveProperty('offer');
  });

  it.each([
    ['items', (page: number) => Array.from({ length: 999 }, (_, n) => mcpTool(`${page}-${n}`))],
    ['bytes', () => [mcpTool('a', { description: 'x'.repeat(3_000_000) })]],
  ])('is cut off when its listing has no end of %s', async (_, toolsOn) => {
    let page = 0;
    const result = await probed({ 'tools/list': () => ({ tools: toolsOn(page), nextCursor: String(++page) }) });
    expect(result).toMatchObject({ status: 'up', reason: 'listing_too_large' });
    expect(result.offer).toBeUndefined();
  });
});

describe('sessions', () => {
  const legacy = speaking('legacy');
  const ended = ({ requests }: Awaited<ReturnType<typeof startScripted>>) =>
    requests.filter(({ verb }) => verb === 'DELETE').map(({ headers }) => headers['mcp-session-id']);

  it.each(['rpc_error', 'server_error', 'timeout'])('are ended after a listing fails with %s', async (reason) => {
    const server = await startScripted((seen, response) => {
      if (seen.rpc.method !== 'tools/list') legacy(seen, response);
      else if (reason === 'server_error') response.writeHead(500).end();
      else if (reason === 'rpc_error') answer(seen, response, { error: { code: -32_603, message: 'SECRET' } });
    });
    const result = await probe(server.url, { deadlineMs: 5000 });
    expect(result).toMatchObject({ status: 'up', reason, detail: expect.not.stringContaining('SECRET') });
    expect(result.offer).toBeUndefined();
    await eventually(() => expect(ended(server)).toEqual(['session-1']));
  });

  it('are ended when a refused request opened one', async () => {
    const server = await startScripted((seen, response) =>
      seen.rpc.method === 'server/discover'
        ? response.writeHead(400, { 'mcp-session-id': 'stray' }).end()
        : legacy(seen, response),
    );
    await probe(server.url);
    expect(ended(server)).toEqual(['stray', 'session-1']);
  });
});

it('takes an answer from a stream that stays open', async () => {
  const { url } = await startScripted(({ rpc }, response) => {
    const result = { resultType: 'complete', supportedVersions: ['2026-07-28'], capabilities: {} };
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.write(': hello\n\ndata: {"jsonrpc":"2.0","method":"notifications/message"}\n\n');
    response.write(`data: ${JSON.stringify({ jsonrpc: '2.0', id: rpc.id, result })}\n\n`);
  });
  expect(await probe(url)).toMatchObject({ status: 'up', protocol: '2026-07-28' });
});
