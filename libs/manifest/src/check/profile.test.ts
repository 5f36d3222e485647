import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import {
  accepted,
  codesOf,
  entriesOf,
  faultsOf,
  namesOf,
  serverOf,
} from '../../../../test/support/manifest/compiled.js';
import { type Asset, manifestJsonSchema } from '../index.js';

const agent = (a2a: string) => `agents: [{ name: a, a2a: ${a2a} }]`;
const a2aOf = (a2a: string) => (entriesOf(agent(a2a))[0] as Asset).a2a;
const domainOf = (keys: string) => accepted(`org_id: team\n${keys}`).manifest;
const URL = 'https://a.test/a2a';

describe('a server', () => {
  it('keeps its version as spelt, its title, and a transport that is not the default', () => {
    expect(serverOf('version: 1.10, title: Refunds, transport: SSE')).toMatchObject({
      version: '1.10',
      title: 'Refunds',
      transport: 'sse',
    });
    expect(serverOf('transport: streamable_http')).toEqual(serverOf(''));
  });
});

describe("an agent's a2a", () => {
  it('may be just an address', () => {
    expect(a2aOf(URL)).toEqual({ endpoint: URL, transport: 'JSONRPC', protocol_versions: ['1.0'] });
    expect(a2aOf('grpcs://a.test:443')?.transport).toBe('GRPC');
  });

  it('takes the usual spellings of transports and versions', () => {
    const keys = 'transport: http+json, protocol_versions: [0.3.0, 1, 1.0], auth_required: none';
    expect(a2aOf(`{ endpoint: ${URL}, ${keys} }`)).toEqual({
      endpoint: URL,
      transport: 'HTTP+JSON',
      protocol_versions: ['1.0', '0.3'],
    });
  });

  it.each(['[a, { name: b, description: B }, a, { tags: x }]', '{ a: , b: B }', '{ a: {}, b: { description: B } }'])(
    'reads the skills %s',
    (skills) => {
      expect(a2aOf(`{ endpoint: ${URL}, skills: ${skills} }`)?.skills).toEqual([
        { name: 'a' },
        { name: 'b', description: 'B' },
      ]);
    },
  );

  it.each([
    'true',
    '[a]',
    './agent.json',
    'https://ann:hunter2@a.test',
    '{ version: 1 }',
    `{ endpoint: ${URL}, transport: soap }`,
    `{ endpoint: ${URL}, protocol_versions: 0.2 }`,
    `{ endpoint: ${URL}, auth_required: true }`,
    `{ endpoint: ${URL}, private: true }`,
    '{ endpoint: "grpc://a.test:1", transport: JSONRPC }',
  ])('is dropped with a warning when it is %s', (a2a) => {
    expect(a2aOf(a2a)).toBeUndefined();
    expect(codesOf(agent(a2a))).toEqual([expect.stringMatching(/^warning/)]);
  });

  it('never publishes a skill that was meant to be hidden', () => {
    const a2a = `{ endpoint: ${URL}, skills: [open, { name: shut, visibility: private }] }`;
    expect(a2aOf(a2a)?.skills).toEqual([{ name: 'open' }]);
    expect(codesOf(agent(a2a))).toEqual(['warning ignored_restriction']);
  });
});

describe('the identity keys', () => {
  it('are stored in the forms that the formats need', () => {
    const security = '{ contact: [a@b.test, "tel:+1-201-555-0123"], expires: "2027-06-01T02:00:00.5+02:00" }';
    expect(domainOf(`homepage: https://É.test/{a}\nnot_about: payroll\nsecurity: ${security}`)).toMatchObject({
      homepage: 'https://xn--9ca.test/%7Ba%7D',
      not_about: ['payroll'],
      security: { contact: ['mailto:a@b.test', 'tel:+1-201-555-0123'], expires: '2027-06-01T00:00:00Z' },
    });
  });

  it('have short forms', () => {
    expect(domainOf('security: a@b.test').security).toEqual({ contact: ['mailto:a@b.test'] });
    expect(domainOf('methodology: By hand.').methodology).toEqual({ description: 'By hand.' });
    expect(domainOf('methodology: https://a.test/m').methodology).toEqual({ documentation: 'https://a.test/m' });
  });

  it('stay kinds where they hold entries', () => {
    const source = 'org_id: a\nsecurity: [{ name: audit }]\ninstructions: { style: { description: How we write. } }';
    expect(namesOf(source)).toEqual(['instruction:style', 'security:audit']);
    expect(faultsOf(source)).toEqual([]);
  });
});

describe('a value that does not fit one of these keys', () => {
  const editorSchema = z.fromJSONSchema(manifestJsonSchema());

  it.each([
    'security: [strict]',
    'security: true',
    'security: { policy: "http://a.test" }',
    'security: { expires: 2027-02-30 }',
    'security: { contact: "#security" }',
    'instructions: { style: terse }',
    'instructions: ./AGENTS.md',
    'instructions: Read /Users/ann/notes.md first.',
    'instructions: Call https://a.test/x?token=hunter2 first.',
    'homepage: https://ann:hunter2@a.test',
    'subject_matter: [[a]]',
    'methodology: { source_code: ~/src }',
    'mcp_servers: { s: { version: { min: 1 } } }',
    'mcp_servers: { s: { title: [a] } }',
    'mcp_servers: { s: { transport: stdio } }',
  ])('is ignored with a warning: %s', (keys) => {
    expect(domainOf(keys)).toEqual(domainOf(keys.startsWith('mcp') ? 'mcp_servers: [s]' : ''));
    expect(faultsOf(`org_id: a\n${keys}`)).toMatchObject([
      { severity: 'warning', line: 2, message: expect.stringContaining('ignored') },
    ]);
    expect(editorSchema.safeParse(parse(keys)).success).toBe(true);
  });
});
