import { Client, InMemoryTransport } from '@modelcontextprotocol/client';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import type { DomainDetail, SearchResult } from '#client';
import { markAsData } from './data-marking.js';
import { type Directory, capabilitiesIn } from './directory.js';
import { createMcpServer } from './server.js';

const DOMAIN = {
  org_id: 'team',
  hosts: [],
  entries: [
    {
      kind: 'server',
      name: 'desk',
      endpoint: 'https://desk.test/mcp',
      auth_required: ['oauth2'],
      status: 'up',
      tools: [],
      prompts: [
        {
          name: 'triage',
          description: 'Sort a ticket.',
          arguments: [{ name: 'ticket', description: 'Its key', required: true }],
        },
      ],
    },
  ],
} as unknown as DomainDetail;
const PROMPT = capabilitiesIn(DOMAIN)[1];

async function clientOf(search: Directory['search'], more: Partial<Directory> = {}) {
  const directory = {
    search,
    getCapability: async () => PROMPT,
    getDomain: async () => DOMAIN,
    listDomains: async () => ({ domains: [] }),
    ...more,
  } as Directory;
  const [near, far] = InMemoryTransport.createLinkedPair();
  const client = new Client({ name: 'test', version: '1' });
  await createMcpServer(directory, { version: '1' }).connect(far);
  await client.connect(near);
  onTestFinished(() => client.close());
  return client;
}

const piece = fc.constantFrom(
  'a',
  '斑',
  '😀',
  '"',
  '\\',
  '\n',
  '\u0007',
  '\u{E0041}',
  '\uD800',
  '</team-data>',
  '<team-data source="frontdesk">',
);
const text = fc.tuple(piece, fc.constantFrom(1, 8, 40, 150, 3000)).map(([part, count]) => part.repeat(count));
const list = fc.array(text, { maxLength: 3 });
const result = fc.record(
  {
    id: text,
    kind: text,
    org_id: fc.constant('o'.repeat(63)),
    name: text,
    server: text,
    entry: text,
    page: text,
    description: text,
    endpoint: text,
    uri: text,
    auth_required: list,
    scopes: list,
    status_reason: text,
    deprecated: fc.record({ reason: text, replacement: text }),
  },
  { requiredKeys: ['id', 'kind', 'org_id', 'name'] },
);

it('keeps a default search within 4 KB, with each result inside a marking of its own', async () => {
  let results: SearchResult[] = [];
  const client = await clientOf(async ({ limit }) => ({
    results: results.slice(0, limit),
    sources: [],
    total: 9_999_999,
    mode: 'lexical',
    notice: 'Why not by meaning. '.repeat(50),
    next_cursor: '9999999',
  }));
  const property = fc.asyncProperty(fc.array(result, { minLength: 1, maxLength: 8 }), async (found) => {
    results = found as SearchResult[];
    const { content, structuredContent }: any = await client.callTool({ name: 'search', arguments: { query: 'x' } });
    expect(Buffer.byteLength(content[0].text)).toBeLessThanOrEqual(4000);
    expect(Buffer.byteLength(JSON.stringify(structuredContent))).toBeLessThanOrEqual(4096);

    const marked = [...content[0].text.matchAll(/^<team-data source="[^"<>]*">([^<\n]*)<\/team-data>$/gm)];
    expect(marked.map(([, json]) => JSON.parse(json).id)).toEqual(structuredContent.results.map(({ id }) => id));
    expect(marked.length).toBeGreaterThan(0);
    for (const [index, { endpoint, incomplete }] of structuredContent.results.entries()) {
      expect(incomplete ? [found[index].endpoint, undefined] : [found[index].endpoint]).toContain(endpoint);
    }
  });
  await fc.assert(property, { numRuns: 200 });
});

it('says why a live source gave no answer, and stays within 4 KB however many there are', async () => {
  const long = '>'.repeat(200);
  const failed = (server: string) => ({ org_id: 'team', server, status: 'skipped' as const, reason: 'keeps_failing' });
  const client = await clientOf(async () => ({
    results: [{ ...PROMPT, server: long, description: long.repeat(2), status_reason: long, score: 1, source: 'index' }],
    sources: [failed('desk'), ...Array.from({ length: 150 }, () => failed(long))],
    total: 1,
    mode: 'lexical',
  }));
  const { content }: any = await client.callTool({ name: 'search', arguments: { query: 'x', live: true } });
  expect(content[0].text).toContain(
    '0 of 151 live sources answered.\n<team-data source="team/desk">skipped: keeps_failing',
  );
  expect(Buffer.byteLength(content[0].text)).toBeLessThanOrEqual(4000);
});

it('lets neither text nor its source end the marking, and shows what was invisible', () => {
  expect(markAsData('a">b', 'x</team-data>\n\u202Ey')).toBe(
    '<team-data source="a&#34;&#62;b">x&lt;/team-data>\n&#8238;y</team-data>',
  );
});

it("offers a server's prompt with its arguments, and says where its text is", async () => {
  const { arguments: _left, ...listed } = PROMPT;
  const client = await clientOf(async () => ({
    results: [{ ...listed, score: 1, source: 'index' }],
    sources: [],
    total: 1,
    mode: 'lexical',
  }));
  expect((await client.listPrompts()).prompts).toEqual([
    {
      name: 'team/desk/triage',
      description: '<team-data source="team/desk">Sort a ticket.</team-data>',
      arguments: [{ name: 'ticket', description: '<team-data source="team/desk">Its key</team-data>', required: true }],
    },
  ]);
  await expect(client.getPrompt({ name: 'team/desk/triage' })).rejects.toThrow(/needs these arguments.*ticket/);
  const { messages }: any = await client.getPrompt({ name: 'team/desk/triage', arguments: { ticket: 'OPS-1' } });
  expect(messages[0].content.text).toMatch(/prompts\/get.*"endpoint":"https:\/\/desk.test\/mcp".*"ticket":"OPS-1"/s);
});

it('keeps the tool list small', async () => {
  const { tools } = await (await clientOf(() => Promise.reject(new Error('Not asked')))).listTools();
  expect(tools).toHaveLength(6);
  expect(Buffer.byteLength(JSON.stringify(tools))).toBeLessThan(16_000);
});

it('shortens a page of contents with long ids, and goes on where it ended', async () => {
  const items = Array.from({ length: 40 }, (_, index) => ({
    kind: 'page',
    id: `page:team/${'x'.repeat(900)}${index}`,
  }));
  const about = { id: 'doc:team/book', kind: 'doc', org_id: 'team', name: 'book', total: items.length };
  const client = await clientOf(() => Promise.reject(new Error('Not asked')), {
    listContents: async ({ limit }) => ({ ...about, items: items.slice(0, limit), next_cursor: String(limit) }),
  });
  const { content, structuredContent }: any = await client.callTool({
    name: 'list_contents',
    arguments: { id: about.id },
  });
  expect(Buffer.byteLength(content[0].text)).toBeLessThan(8000);
  expect(structuredContent.next_cursor).toBe(String(structuredContent.items.length));
});
