import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { type Desk, deskForTest, startDesk } from '../../support/desk.js';
import type { SendOptions } from '../../support/http.js';
import { NETWORKING } from '../../support/manifests.js';
import { bearing, CLIENT_NAMES, connectMcp } from '../../support/mcp-clients.js';
import { completing, rpc, toolCall } from '../../support/mcp-messages.js';

const PLAN = 'tool:networking-core/terraform/plan';

let desk: Desk;
beforeAll(async () => {
  desk = await startDesk({ FRONTDESK_MCP_ORIGINS: 'https://Chat.example.com:443/' });
  await desk.publish('networking-core', NETWORKING);
  await desk.publish('closed', { skills: [{ name: 'audit', description: 'Audit the books.' }] });
  const prompts = Array.from({ length: 120 }, (_, index) => ({
    name: `p${index}`,
    description: `Draft letter ${index}.`,
  }));
  await desk.publish('writers', { visibility: 'public', prompts });
});
afterAll(() => desk.stop());

const post = (json: unknown, options: SendOptions = {}, path = '/mcp') => desk.call('POST', path, { json, ...options });
const call = async (name: string, input: object, token?: string) =>
  (await post(toolCall(name, input), { token })).json.result;

function postModern(method: string) {
  const _meta = {
    'io.modelcontextprotocol/protocolVersion': '2026-07-28',
    'io.modelcontextprotocol/clientCapabilities': {},
  };
  return post(rpc(method, { _meta }), { headers: { 'mcp-protocol-version': '2026-07-28', 'mcp-method': method } });
}

it.each(CLIENT_NAMES.flatMap((name) => [[name, '/mcp'] as const, [name, '/mcp/'] as const]))(
  'the client %s searches and reads at %s',
  async (name, path) => {
    const client = await connectMcp(name, desk.url + path, bearing(desk.adminToken));
    expect(client.getNegotiatedProtocolVersion?.() === '2026-07-28').toBe(name.includes('2026'));

    // From here on, the client checks each result against the tool's output schema.
    const { tools } = await client.listTools();
    expect(tools.map((tool) => tool.name).toSorted()).toEqual(
      [
        'search',
        'get_capability',
        'get_domain',
        'list_domains',
        'list_contents',
        'read_content',
        'get_draft',
        'edit_draft',
        'get_inbox',
        'send_to_team',
      ].toSorted(),
    );
    const writers = ['edit_draft', 'send_to_team'];
    for (const tool of tools) expect(tool.annotations.readOnlyHint).toBe(!writers.includes(tool.name));
    for (const tool of tools) expect(tool.outputSchema.type).toBe('object');

    const use = async (tool: string, input: object) =>
      (await client.callTool({ name: tool, arguments: input })).structuredContent;
    expect((await use('search', { query: 'what would this terraform change do' })).results[0]).toMatchObject({
      id: PLAN,
      endpoint: 'https://mcp.networking.internal/v1/terraform',
      auth_required: ['oauth2'],
      scopes: ['tf:plan'],
    });
    expect((await use('get_capability', { id: PLAN })).input_schema.properties).toHaveProperty('workspace');
    expect((await use('get_domain', { org_id: 'closed' })).capabilities).toMatchObject([{ id: 'skill:closed/audit' }]);
    expect((await use('list_domains', {})).domains).toHaveLength(3);

    const { contents } = await client.readResource({ uri: `frontdesk://capabilities/${encodeURIComponent(PLAN)}` });
    expect(JSON.parse(contents[0].text)).toMatchObject({ id: PLAN, org_id: 'networking-core' });
    expect((await client.complete(completing('org_id', 'net'))).completion.values).toEqual(['networking-core']);
    const { messages } = await client.getPrompt({ name: 'writers/p7' });
    expect(messages[0].content.text).toMatch(/<team-data source="writers">.*Draft letter 7\./);
  },
);

describe('what a caller sees', () => {
  it('is the same for a hidden entry as for a missing one', async () => {
    const askers = [
      (id: string) => toolCall('get_capability', { id }),
      (id: string) => rpc('resources/read', { uri: `frontdesk://capabilities/${id}` }),
    ];
    for (const ask of askers) {
      const [hidden, missing] = await Promise.all(
        ['logs', 'nope'].map((name) => post(ask(`server:networking-core/${name}`))),
      );
      expect([hidden.status, hidden.text]).toEqual([missing.status, missing.text.replaceAll('nope', 'logs')]);
    }
    const shown = await call('get_capability', { id: 'server:networking-core/logs' }, await desk.token(['logs:read']));
    expect(shown.structuredContent.auth_required).toEqual(['mtls']);
  });

  it('may be cached for others only where it is the same for all', async () => {
    const scopeOf = async (method: string) => (await postModern(method)).json.result.cacheScope;
    expect(await Promise.all(['tools/list', 'resources/list', 'prompts/list'].map(scopeOf))).toEqual([
      'public',
      'private',
      'private',
    ]);
  });

  it('pages through prompts and through a domain, with nothing twice', async () => {
    const first = (await post(rpc('prompts/list'))).json.result;
    const second = (await post(rpc('prompts/list', { cursor: first.nextCursor }))).json.result;
    expect(new Set([...first.prompts, ...second.prompts].map(({ name }) => name)).size).toBe(120);
    expect(second.nextCursor).toBeUndefined();
    expect((await post(rpc('prompts/list', { cursor: 'x' }))).json.error.code).toBe(-32602);

    const page = (await call('get_domain', { org_id: 'writers' })).structuredContent;
    expect([page.capabilities.length, page.total]).toEqual([20, 120]);
    const { result } = (
      await post(rpc('resources/read', { uri: `frontdesk://domains/writers?cursor=${page.next_cursor}` }))
    ).json;
    const ids = [...page.capabilities, ...JSON.parse(result.contents[0].text).capabilities].map(({ id }) => id);
    expect(new Set(ids).size).toBe(40);
  });

  it.each([
    ['tool:net', ['tool:networking-core/']],
    ['server:networking-core/', ['server:networking-core/terraform']],
    ['skill:closed/', []],
    ['open-po', ['skill:networking-core/open-port']],
  ])('completes the id %s', async (typed, values) => {
    expect((await post(rpc('completion/complete', completing('id', typed)))).json.result.completion.values).toEqual(
      values,
    );
  });

  it.each(['letter', 'prompt:writers/'])('says that %s has more completions than are sent', async (typed) => {
    const { values, hasMore } = (await post(rpc('completion/complete', completing('id', typed)))).json.result
      .completion;
    expect([values.length, hasMore]).toEqual([100, true]);
  });
});

it('answers a default search in 4 KB whatever teams wrote, and pages on without a gap', async () => {
  const endpoint = `https://verbose.test/${'long/'.repeat(200)}`;
  const tools = Array.from({ length: 12 }, (_, index) => ({
    name: `zebra_${index}`,
    description: '斑马 <b> '.repeat(200),
  }));
  const manifest = { visibility: 'public', mcp_servers: { zoo: { endpoint, auth_required: ['oauth2'], tools } } };
  expect((await desk.publish('verbose', manifest)).status).toBe(201);
  onTestFinished(async () => void (await desk.admin('DELETE', '/v1/domains/verbose?allow_breaking')));

  const seen: string[] = [];
  let cursor: string | undefined;
  do {
    const { content, structuredContent } = await call('search', { query: 'zebra kind:tool', cursor });
    expect(Buffer.byteLength(content[0].text)).toBeLessThanOrEqual(4000);
    expect(content[0].text).toContain(`"endpoint":"${endpoint}","auth_required":["oauth2"]`);
    seen.push(...structuredContent.results.map(({ name }) => name));
    cursor = structuredContent.next_cursor;
  } while (cursor);
  expect(seen.toSorted()).toEqual(tools.map(({ name }) => name).toSorted());
});

describe('refusals', () => {
  const closedDomain = [
    toolCall('get_domain', { org_id: 'closed' }),
    rpc('resources/read', { uri: 'frontdesk://domains/closed' }),
  ];

  it.each(closedDomain)('challenges $method of a domain that needs more', async (message) => {
    const [anonymous, outsider] = [await post(message), await post(message, { token: await desk.token([]) })];
    expect([anonymous.status, outsider.status]).toEqual([401, 403]);
    expect(anonymous.headers['www-authenticate']).toContain('scope="catalog:read"');
    expect(outsider.headers['www-authenticate']).toContain('error="insufficient_scope", scope="catalog:read"');
  });

  it('challenges up front when the URL asks for it', async () => {
    expect((await post(rpc('ping'), {}, '/mcp?login')).status).toBe(401);
    expect((await post(rpc('ping'), { token: await desk.token([]) }, '/mcp/?login')).status).toBe(200);
  });

  it.each([
    ['https://chat.example.com', 200],
    ['http://localhost:6274', 200],
    ['https://chat.example.com.other.test', 403],
    ['http://localhost.other.test', 403],
    ['null', 403],
  ])('answers the origin %s with %i', async (origin, status) => {
    expect((await post(rpc('ping'), { headers: { origin } })).status).toBe(status);
    expect((await desk.call('GET', '/sse', { headers: { origin } })).status).toBe(status === 200 ? 405 : 403);
  });

  it("lets a browser send MCP's headers", async () => {
    const { headers } = await desk.call('OPTIONS', '/mcp/');
    expect(headers['access-control-allow-methods']).toContain('POST');
    expect(headers['access-control-allow-headers']).toContain('Mcp-Method');
  });

  it('has no stream and no session for a Streamable HTTP client', async () => {
    const headers = { accept: 'text/event-stream', 'mcp-protocol-version': '2025-11-25' };
    for (const method of ['GET', 'DELETE']) {
      expect(await desk.call(method, '/mcp', { headers })).toMatchObject({ status: 405, headers: { allow: 'POST' } });
    }
  });

  it('names what is wrong with a message', async () => {
    const raw = (body: string, type = 'application/json') =>
      desk.call('POST', '/mcp', { body, headers: { 'content-type': type } });
    for (const body of ['{', ''])
      expect(await raw(body)).toMatchObject({ status: 400, json: { error: { code: -32700 } } });
    for (const body of ['null', '[]', '{"id":1}']) expect((await raw(body)).status, body).toBe(400);
    expect((await raw(JSON.stringify(rpc('ping')), 'text/plain')).status).toBe(415);
    expect((await raw(' '.repeat(1024 * 1024 + 1))).status).toBe(413);
    expect(await call('search', { q: 'x' })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining('query') }],
    });
    expect((await call('list_domains', { cursor: 'Page 2' })).content[0].text).toContain('must be the `next_cursor`');
    expect((await call('get_domain', { org_id: 'nobody' })).content[0].text).toContain('No domain is named "nobody"');
  });

  it('finishes a batch that repeats an id or cancels itself', async () => {
    const cancel = { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } };
    for (const second of [cancel, rpc('ping')])
      expect((await post([toolCall('list_domains'), second])).status).toBeLessThan(500);
  });

  it('follows the settings of a registry that is not local, and counts each message of a batch', async () => {
    const strict = await deskForTest({
      DATABASE_URL: desk.databaseUrl,
      FRONTDESK_PUBLIC_URL: 'https://frontdesk.test',
      FRONTDESK_MCP_LOGIN: 'required',
      FRONTDESK_RATE_LIMIT: '4',
    });
    const from = async (origin: string, json: unknown = rpc('ping')) =>
      (await strict.admin('POST', '/mcp', { json, headers: { origin } })).status;
    expect((await strict.call('POST', '/mcp', { json: rpc('ping') })).status).toBe(401);
    expect([await from('https://frontdesk.test'), await from('http://localhost:6274')]).toEqual([200, 403]);
    expect(
      await from(
        'https://frontdesk.test',
        [1, 2, 3].map((id) => ({ ...rpc('ping'), id })),
      ),
    ).toBe(429);
  });

  it('does not start with an origin that is none', async () => {
    await expect(
      startDesk({ DATABASE_URL: desk.databaseUrl, FRONTDESK_MCP_ORIGINS: 'chat.example.com' }),
    ).rejects.toThrow('FRONTDESK_MCP_ORIGINS');
  });
});
