import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stringsOf } from '../../../test/support/dns-server.js';
import { hosted } from '../../../test/support/hosted.js';
import { RUNS } from '../../../test/support/manifest/arbitraries.js';
import { dnsRecords } from './dns.js';
import { txt, zoneLine } from './zone.js';

const endpoint = 'https://mcp.test/a';
const recordsOf = (keys: object, registry?: string) =>
  dnsRecords(hosted(JSON.stringify({ org_id: 'pay', host: 'pay.test', ...keys })).view(), registry);
const namesOf = (keys: object, registry?: string) => [...new Set(recordsOf(keys, registry).map(({ name }) => name))];

it('announces servers and agents in each scheme', () => {
  const team = {
    mcp_servers: { refunds: { endpoint, description: 'Refunds', version: '1.2.0', tools: ['find', 'refund'] } },
    agents: { triage: { a2a: 'https://a2a.test:8443/' } },
  };
  const root = 'https://desk.test/domains/pay';
  expect(recordsOf(team, 'https://desk.test').map((record) => zoneLine(record, 60))).toEqual([
    `_frontdesk._agents.pay.test. 60 IN TXT "v=frontdesk1;u=${root}/.well-known/agent-capabilities.json"`,
    '_index._agents.pay.test. 60 IN SVCB 1 desk.test. port=443',
    '_entries._agents.pay.test. 60 IN SVCB 1 desk.test. port=443',
    '_search._agents.pay.test. 60 IN SVCB 1 desk.test. port=443',
    '_index._agents.pay.test. 60 IN TXT "agents=refunds:mcp,triage:a2a"',
    '_agent.pay.test. 60 IN TXT "v=aid2;u=https://mcp.test/a;p=mcp;a=none;s=Refunds"',
    `refunds.pay.test. 60 IN SVCB 1 mcp.test. alpn="mcp" port=443 key65400="${root}/.well-known/mcp/server-cards/refunds.json"`,
    'refunds.pay.test. 60 IN TXT "capabilities=find,refund" "version=1.2.0"',
    `triage.pay.test. 60 IN SVCB 1 a2a.test. alpn="a2a" port=8443 key65400="${root}/a2a/triage/agent-card.json"`,
  ]);
});

it('leaves out what the drafts cannot say', () => {
  const endpoints = ['http://a.test', 'grpc://a.test:1', 'https://10.0.0.1', 'https://[::1]', 'https://localhost'];
  const mcp_servers = endpoints.map((each, name) => ({ name, endpoint: each }));
  expect(namesOf({ mcp_servers }, 'https://desk.test/under/a/path')).toEqual(['_frontdesk._agents.pay.test']);
  expect(namesOf({ host: ['10.0.0.1', 'localhost'] })).toEqual([]);
  expect(namesOf({ mcp_servers: { a: { endpoint } } })).not.toContain('_search._agents.pay.test');
});

it('gives a server and an agent of one name a label each', () => {
  const names = namesOf({ mcp_servers: { a: { endpoint } }, agents: { a: { a2a: endpoint } } });
  expect(names.filter((name) => !name.startsWith('_'))).toEqual([
    'a.pay.test',
    expect.stringMatching(/^a-a2a-\w{10}\.pay\.test$/),
  ]);
});

it('keeps long lists within a string and a record', () => {
  const tools = Array.from({ length: 100 }, (_, index) => `tool_${index}`);
  const [listed] = recordsOf({ mcp_servers: { a: { endpoint, tools } } }).at(-1)!.strings!;
  expect(listed).toBe(`capabilities=${tools.slice(0, 31).join(',')}`);

  const many = Array.from({ length: 1000 }, (_, index) => ({ name: `${'n'.repeat(59)}${index}`, endpoint }));
  expect(recordsOf({ mcp_servers: many }).filter(({ data }) => data.startsWith('"agents='))).toEqual([]);
});

const odd = fc.oneof(
  fc.constantFrom('"', '\\', ';u=https://evil.test', ',x:mcp', '\n', ' ', '('),
  fc.string({ unit: 'grapheme' }),
);
const text = fc.array(odd, { maxLength: 40, size: 'max' }).map((parts) => parts.join('').replaceAll('\0', ''));

it('writes any text as strings of at most 255 bytes that read back the same', () => {
  const property = fc.property(text, (value) => {
    const strings = stringsOf(txt('a.test', [value]).data);
    expect(Math.max(...strings.map(({ length }) => length))).toBeLessThanOrEqual(255);
    expect(strings.join('')).toBe(value);
  });
  fc.assert(property, RUNS);
});

it("lets no text add a record, a field or a list's item", () => {
  const property = fc.property(text, (description) => {
    const name = `n${description
      .replaceAll(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '')
      .slice(0, 100)
      .toWellFormed()}`;
    const server = {
      name,
      description: `d${description}`,
      endpoint: `${endpoint};p=local`,
      version: name,
      tools: [{ name }],
    };
    const records = recordsOf({ mcp_servers: [server] });
    expect(records.map((record) => zoneLine(record, 1)).join('\n')).toMatch(/^(?:[\w.-]+ 1 IN [ -~]+\n?){7}$/);
    const [, index, aid, agent] = records.flatMap(({ strings }) => strings?.join('') ?? []);
    expect(index).toMatch(/^agents=[a-z\d-]{1,63}:mcp$/);
    expect(agent).toMatch(/^capabilities=[\w.-]+version=[\w.+-]+$/);
    const fields = aid!.split(';');
    expect(fields.map((field) => field[0]).join('')).toBe('vupas');
    expect(Buffer.byteLength(fields[4]!.slice(2))).toBeLessThanOrEqual(60);
  });
  fc.assert(property, RUNS);
});
