import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { agentCard, agentCards, agentManifest, aiInstructions, methodology, securityTxt, webfinger } from '#formats';
import type { A2a, View } from '#manifest';
import { hosted } from '../support/hosted.js';
import { faultFinder, officialSchema } from '../support/json-schemas.js';
import { sampleViews } from '../support/sample-views.js';

const CONTEXT = { publicUrl: 'https://desk.test', month: new Date('2026-12-01T00:00:00Z') };
const BOTH: A2a = { endpoint: 'https://a.test/a2a', transport: 'JSONRPC', protocol_versions: ['1.0', '0.3'] };
/** The 1.0 schema marks nothing as required, though the protocol does. */
const REQUIRED = [
  'name',
  'description',
  'version',
  'supportedInterfaces',
  'capabilities',
  'defaultInputModes',
  'defaultOutputModes',
  'skills',
];

/** The 1.0 schema refers to its own definitions by the names of files that it was bundled from. */
function schemaOfVersion1() {
  const { definitions } = officialSchema('a2a/1.0.1/a2a.json');
  const bare = Object.entries(definitions).map(([title, schema]) => [title.replaceAll(' ', ''), schema]);
  const text = JSON.stringify(Object.fromEntries(bare)).replaceAll(
    /"[\w.]+\.(\w+)\.jsonschema\.json"/g,
    '"#/$$defs/$1"',
  );
  return { $defs: JSON.parse(text), $ref: '#/$defs/AgentCard', required: REQUIRED };
}

const faultsOf = {
  '1.0': faultFinder(new Ajv2020({ strict: false }), schemaOfVersion1()),
  '0.3': faultFinder(new Ajv({ strict: false }), {
    ...officialSchema('a2a/0.3.0/a2a.json'),
    $ref: '#/definitions/AgentCard',
  }),
};

const NAMES = ['A b', 'a-b', 'a/b', '../x', '日本', '__proto__', 'n'.repeat(256)];
const AUTH = [
  { auth_required: ['oauth2', 'mtls'], scopes: ['a'] },
  { auth_required: 'oidc', issuer: 'https://login.test' },
  { auth_required: ['api_key', 'basic'], api_key_header: 'X-Key' },
  { auth_required: 'kerberos', transport: 'GRPC', streaming: true, push_notifications: false },
];
const awkward = hosted(
  JSON.stringify({
    org_id: 'awkward',
    homepage: 'https://a.test',
    agents: NAMES.map((name, index) => ({
      name,
      a2a: { ...BOTH, ...AUTH[index], skills: NAMES.map((each) => ({ name: each })) },
    })),
  }),
).view();
const VIEWS = [...sampleViews(), { name: 'awkward names', view: awkward }];

/** Few samples declare an endpoint, so each of their entries is tried as an agent that does. */
function asAgents(view: View): View {
  const entries = new Map(view.entries.map((entry) => [entry.name, { a2a: BOTH, ...entry, kind: 'agent' as const }]));
  return { ...view, entries: [...entries.values()] };
}

function cardsOf(view: View, version: string) {
  const names = agentCards.names(view).filter((name) => name.includes(`/${version}/`));
  return names.map((name) => JSON.parse(agentCards.render(view, CONTEXT, name)!.text));
}

describe.each(VIEWS)('$name', ({ view }) => {
  it.each(['1.0', '0.3'] as const)('has cards that are valid A2A %s', (version) => {
    const agents = asAgents(view);
    const cards = cardsOf(agents, version);
    expect(cards).toHaveLength(agents.entries.length);
    expect([...cards, ...cardsOf(view, version)].flatMap(faultsOf[version])).toEqual([]);
    for (const { skills } of cards) expect(new Set(skills.map(({ id }: any) => id)).size).toBe(skills.length);
  });

  it('follows the rules of the formats that have no schema', () => {
    const formats = [agentCard, agentManifest, aiInstructions, methodology, securityTxt];
    const served = new Map(formats.map((format) => [format.path, format.render(view, CONTEXT)]));
    const linked = [...served.values()].join('\n').match(/\/\.well-known\/[\w.-]+/g) ?? [];
    expect(linked.filter((path) => served.has(path) && served.get(path) === undefined)).toEqual([]);

    const security = served.get(securityTxt.path);
    expect(security !== undefined).toBe(view.contact !== undefined);
    expect(security ?? '').toMatch(
      /^(?:(?:Contact: (?:mailto|https|tel):\S+\n)+Expires: 2027-06-01T00:00:00Z\n(?:Policy: https:\S+\n)?)?$/,
    );
    expect(JSON.parse(served.get(agentManifest.path) ?? '{"not_about":[]}').not_about).toEqual(view.not_about ?? []);

    const resource = `acct:${view.org_id}@${view.hosts[0] ?? 'desk.test'}`;
    const { subject, links } = JSON.parse(webfinger.render(view, CONTEXT, new URLSearchParams({ resource }))!);
    expect(subject).toBe(resource);
    for (const link of links)
      expect(link).toMatchObject({ rel: expect.any(String), href: expect.stringMatching(/^https:/) });
  });
});

it('has schemas that tell the two shapes apart', () => {
  expect(faultsOf['1.0'](cardsOf(awkward, '0.3')[0])).not.toEqual([]);
  expect(faultsOf['0.3'](cardsOf(awkward, '1.0')[0])).not.toEqual([]);
});
