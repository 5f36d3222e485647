import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, it } from 'vitest';
import { mcpJson } from './mcp-json.js';
import { serverCards, soleServerCard } from './server-card.js';
import { serverJsonOf } from './server-json.js';
import { skillsMd } from './skills-md.js';

const context = { publicUrl: 'https://desk.test' };
const server = (fields = {}) => ({
  kind: 'server',
  name: 'refunds',
  endpoint: 'https://billing.test/mcp',
  visibility: 'public',
  auth_required: [],
  tools: [],
  status: 'unknown',
  ...fields,
});
const viewOf = (...entries) => ({ org_id: 'billing', hosts: [], supported_protocols: [], entries });
const grpc = server({ name: 'logs', endpoint: 'grpc://billing.test:50051' });

it('gives a card only to a server with an HTTP endpoint, and the fixed path only to a single one', () => {
  const view = viewOf(server({ transport: 'sse', protocol_version: '2025-11-25' }), grpc);
  expect(serverCards.names(view)).toEqual(['refunds.json']);
  expect(serverCards.render(view, context, 'logs.json')).toBeUndefined();
  expect(JSON.parse(soleServerCard.render(view))).toMatchObject({
    name: 'internal.frontdesk.billing/refunds',
    remotes: [{ type: 'sse', url: 'https://billing.test/mcp', supportedProtocolVersions: ['2025-11-25'] }],
  });
  expect(soleServerCard.render(viewOf(server(), server({ name: 'other' })))).toBeUndefined();
  for (const format of [soleServerCard, mcpJson, skillsMd])
    expect(format.render(viewOf(grpc), context)).toBeUndefined();
});

it('derives a version that follows the declaration and not the probes', () => {
  const declared = { fallback_endpoints: ['https://dr.test/mcp'] };
  const json = serverJsonOf('billing', server(declared));
  const probed = {
    endpoint: 'https://dr.test/mcp',
    primary_endpoint: 'https://billing.test/mcp',
    tools: [{ name: 't' }],
  };
  expect(serverJsonOf('billing', server({ ...declared, ...probed }))).toEqual(json);
  for (const edit of [{ description: 'New' }, { auth_required: ['oauth2'] }, { endpoint: 'https://new.test' }]) {
    expect(serverJsonOf('billing', server({ ...declared, ...edit })).version).not.toBe(json.version);
  }
});

it.each(['latest', '^1.2.3', '1.x', '>=1 <2', '..', 'a/b'])('adapts the version %s', (version) => {
  expect(serverJsonOf('billing', server({ version })).version).toMatch(/^[a-z0-9-]+-[0-9a-f]{10}$/);
});

it('adds the flat fields to mcp.json only for a single server', () => {
  const one = server({ version: '1.0.0+b1', auth_required: ['oauth2'], tools: [{ name: 'list', input_schema: {} }] });
  expect(JSON.parse(mcpJson.render(viewOf(one), context))).toMatchObject({
    mcp: { servers: [{ name: 'refunds', url: 'https://billing.test/mcp' }] },
    version: '1.0.0+b1',
    endpoint: 'https://billing.test/mcp',
    transport: 'http',
    auth: { type: 'oauth2' },
    capabilities: { tools: [{ name: 'list', inputSchema: {} }] },
  });
  expect(Object.keys(JSON.parse(mcpJson.render(viewOf(one, server({ name: 'b' })), context)))).toEqual(['mcp']);
});

it("lets no team's text add a line, heading or link to skills.md", () => {
  const markdown = new MarkdownIt({ linkify: true, html: true });
  markdown.linkify.set({ fuzzyLink: true });
  const outlineWith = (text: string) => {
    const described = { name: `n${text}`, description: text, deprecated: { reason: text } };
    const file = { path: 'SKILL.md', main: true };
    const skill = { ...described, kind: 'skill', files: [file], content: { type: 'instructions' } };
    const own = { ...described, auth_required: [text], scopes: [text], tools: [described] };
    const output = skillsMd.render({ ...viewOf(server(own), skill), description: text }, context);
    const tokens = markdown.parse(output, {}).flatMap((token) => [token, ...(token.children ?? [])]);
    const structure = tokens.map(({ type }) => type).filter((type) => !/^(text|strong_)/.test(type));
    return { lines: output.split(/[\n\r\u0085\u2028\u2029]/).length, structure };
  };
  const pieces = fc.constantFrom(
    ...'\n|\r|\u2028|\u0085| |    |# |- |1. |> |---|===|```|~~~|`|[a]|(b)|: |![|]|<b>|<!--|*|_|\\|&#10;|.|:|//|@'.split(
      '|',
    ),
    ...'https://evil.test|www.|evil.com|a@evil.com|mailto:|рф|x'.split('|'),
  );
  const texts = fc.array(pieces, { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
  const plain = outlineWith('plain');
  const isKept = (text: string) => void expect(outlineWith(text)).toEqual(plain);
  fc.assert(
    fc.property(
      texts.filter((text) => /[^\s\u0085]/.test(text)),
      isKept,
    ),
    { seed: 7, numRuns: 400 },
  );
});
