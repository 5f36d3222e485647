import fc from 'fast-check';
import { decodeProtectedHeader } from 'jose';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { INBOX_PATH, KEYS_PATH, SIGNATURE_PATH } from '#formats';
import { compile } from '#manifest';
import { configured } from '../../support/config.js';
import { type Desk, DOCUMENT, startDesk } from '../../support/desk.js';
import { publishHosted } from '../../support/hosted.js';
import type { Reply } from '../../support/http.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { RUNS, sources } from '../../support/manifest/arbitraries.js';
import { completing, rpc, toolCall } from '../../support/mcp-messages.js';

let desk: Desk;
let issuer: Issuer;
let since: string;
beforeAll(async () => {
  issuer = await startIssuer();
  desk = await startDesk(configured({ issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }] }));
  await setUpNeighbour();
});
afterAll(() => Promise.all([desk.stop(), issuer.stop()]));

const NEEDING_TEAM = {
  skills: [{ name: 'n', requires: ['a', 'b', '7'].flatMap((name) => [`skill:team/${name}`, `mcp:team/${name}`]) }],
};

const OFFERED = ['a', 'b', '7'].map((name) => ({ name, requires: [`skill:team/${name}`] }));
/** It requires entries of `team`, and has some that `team` may require. */
const OTHER = { visibility: 'public', skills: [...NEEDING_TEAM.skills, ...OFFERED], agents: OFFERED };

/** Publishes `other`, with shared proposals to `team`, a draft and a revision that waits for approval. */
async function setUpNeighbour() {
  const accepted = async (call: Promise<Reply>) => {
    const { status, text, json } = await call;
    expect(status, text).toBeLessThan(300);
    return json;
  };
  await accepted(desk.publish('team', { visibility: 'public', skills: [{ name: 'first' }] }));
  await accepted(desk.publish('other', OTHER));

  const token = await desk.token(['draft:other']);
  for (const capability of ['skill:team/a', 'agent:team/b', 'server:team/7', 'tool:team/a/b', 'tool:team/b/a']) {
    const json = { to: 'team', summary: 'A wish', capability };
    const { proposal } = await accepted(desk.call('POST', '/v1/domains/other/proposals', { token, json }));
    for (const side of ['team', 'other']) {
      const path = `/v1/domains/${side}/conversations/${proposal.id}/consent`;
      await accepted(desk.admin('PUT', path, { json: { share: true } }));
    }
  }
  const edit = { entry: 'skill:drafted', fields: { requires: NEEDING_TEAM.skills[0]!.requires } };
  await accepted(desk.call('PATCH', '/v1/domains/other/drafts/main/entries', { token, json: edit }));
  await accepted(desk.admin('PATCH', '/v1/domains/other', { json: { require_approval: true } }));
  await accepted(desk.publish('other', { ...OTHER, description: 'Waits for approval' }));
}

const MCP_READS = [
  toolCall('search', { query: '' }),
  toolCall('get_capability', { id: 'skill:team/a' }),
  toolCall('list_domains'),
  toolCall('read_content', { id: 'skill:team/a' }),
  toolCall('list_contents', { id: 'skill:team/b' }),
  toolCall('get_inbox', { org_id: 'other' }),
  toolCall('get_draft', { org_id: 'other' }),
  rpc('prompts/list'),
  rpc('resources/list'),
  rpc('completion/complete', completing('id', 'server:team/')),
].map((message, id) => ({ ...message, id }));

/** Every way in which a caller can learn something about the domain `team`. A new surface belongs here. */
const SURFACES: Record<string, (token?: string) => Promise<Reply>> = {
  'document by path': (token) => desk.document('team', { token }),
  'document by host': (token) => desk.call('GET', DOCUMENT, { token, host: 'a.test' }),
  'index of domains': (token) => desk.call('GET', DOCUMENT, { token }),
  'list of domains': (token) => desk.call('GET', '/v1/domains?counts', { token }),
  'list of documents': (token) => desk.call('GET', '/v1/domains/team/documents', { token }),
  'whole view': (token) => desk.call('GET', '/v1/domains/team', { token }),
  search: (token) => desk.call('GET', '/v1/search?facets&q=a+b+x+7+visibilty+nul*', { token }),
  'listing by search': (token) => desk.call('GET', '/v1/search?facets&q=&limit=3', { token }),
  capability: (token) => desk.call('GET', '/v1/capabilities?id=server:team/a', { token }),
  contents: (token) => desk.call('GET', '/v1/contents?id=skill:team/a', { token }),
  content: (token) => desk.call('GET', '/v1/content?id=skill:team/b', { token }),
  file: (token) => desk.call('GET', '/domains/team/files/skill/a/SKILL.md', { token }),
  // The other formats are pure functions of the view, as these are.
  'skills index': (token) => desk.call('GET', '/domains/team/.well-known/agent-skills/index.json', { token }),
  'catalogue of all': (token) => desk.call('GET', '/.well-known/ard.json', { token }),
  'ARD search': (token) => desk.call('POST', '/ard/search', { token, json: { query: { text: 'a b x 7' } } }),
  'MCP Registry API': (token) => desk.call('GET', '/v0.1/servers?include_deleted=true', { token }),
  status: (token) => desk.call('GET', '/v1/domains/team/status', { token }),
  'status of all': (token) => desk.call('GET', '/v1/status', { token }),
  overview: (token) => desk.call('GET', '/v1/overview', { token }),
  uptime: (token) => desk.call('GET', '/v1/domains/team/servers/a/uptime', { token }),
  changes: (token) => changesSeenWith(token),
  mcp: (token) => desk.call('POST', '/mcp', { token, json: MCP_READS }),
  'mcp domain': (token) => desk.call('POST', '/mcp', { token, json: toolCall('get_domain', { org_id: 'team' }) }),
  history: (token) => desk.call('GET', '/v1/domains/team/revisions', { token }),
  diff: (token) => desk.call('GET', '/v1/domains/team/diff', { token }),
  audit: (token) => desk.call('GET', '/v1/domains/team/audit', { token }),
  // It removes nothing: by design, a team that removes an entry learns whether anything hidden requires it.
  'warnings to another team': (token) => desk.call('POST', '/v1/domains/other/diff', { token, json: OTHER }),
  dependents: (token) => desk.call('GET', '/v1/domains/team/dependents', { token }),
  dependencies: (token) => desk.call('GET', '/v1/domains/team/dependencies', { token }),
  "another team's dependents": (token) => desk.call('GET', '/v1/domains/other/dependents', { token }),
  "another team's dependencies": (token) => desk.call('GET', '/v1/domains/other/dependencies', { token }),
  graph: (token) => desk.call('GET', '/v1/dependencies', { token }),
  signature: (token) => claimsSeenWith(token),
  keys: (token) => desk.call('GET', `/domains/team${KEYS_PATH}`, { token }),
  inbox: (token) => desk.call('GET', `/domains/team${INBOX_PATH}`, { token }),
  'shared proposals': (token) => desk.call('GET', '/v1/proposals?org_id=team', { token }),
  'shared conversations': (token) => desk.call('GET', '/v1/conversations', { token }),
  drafts: (token) => desk.call('GET', '/v1/domains/other/drafts', { token }),
  approvals: (token) => desk.call('GET', '/v1/domains/other/approvals', { token }),
  proposals: (token) => desk.call('GET', '/v1/domains/other/proposals', { token }),
  conversations: (token) => desk.call('GET', '/v1/domains/other/conversations', { token }),
  peers: (token) => desk.call('GET', '/v1/peers', { token }),
};

/** What some caller must get from a surface, since two refusals or two empty lists are always equal. */
const SUBSTANCE: [string, RegExp][] = [
  ['dependents', /"org_id":"other"/],
  ['dependencies', /"state":"ok"/],
  ["another team's dependents", /"org_id":"team"/],
  ["another team's dependencies", /"state":"ok"/],
  ['graph', /"to":"team"/],
  ['signature', /"org_id":"team"/],
  ['keys', /Ed25519/],
  ['inbox', /"status": ?"pending"/],
  ['inbox', /"status": ?"implemented"/],
  ['shared conversations', /"to":"team"/],
  ['drafts', /"main"/],
  ['approvals', /"pending"/],
  ['proposals', /skill:team\/a/],
  ['conversations', /"to":"team"/],
  ['mcp', /A wish/],
  ['mcp', /drafted/],
];

/** Its bytes cover the revision and the hour. */
async function claimsSeenWith(token?: string) {
  const reply = await desk.call('GET', `/domains/team${SIGNATURE_PATH}`, { token });
  if (reply.status !== 200) return reply;
  const { iat: _iat, revision: _revision, ...claims } = decodeProtectedHeader(reply.text);
  return { status: reply.status, headers: reply.headers, text: JSON.stringify(claims) } as Reply;
}

/** Without the publishes, which the two rounds differ in, and which tell only the revision. */
async function changesSeenWith(token?: string) {
  const reply = await desk.call('GET', `/v1/changes?limit=1000&since=${since}`, { token });
  return { ...reply, text: JSON.stringify(reply.json.changes.filter(({ type }) => type !== 'domain.published')) };
}

function filesOf({ library }) {
  const files = library.skills.map(({ name, description = '' }) => [
    `skill:${name}`,
    { 'SKILL.md': `---\nname: a\ndescription: x\n---\nb ${description}` },
  ]);
  return Object.fromEntries(files);
}

async function observe(source, token?: string) {
  const published = await publishHosted(desk, JSON.stringify(source), filesOf(source));
  expect(published.status, published.text).toBeLessThan(300);
  const seen = Object.entries(SURFACES).map(async ([surface, ask]) => {
    const { status, headers, text } = await ask(token);
    const { date: _date, etag: _etag, 'x-request-id': _id, 'content-length': _length, ...others } = headers;
    // In an MCP result they are also in JSON inside a string.
    return [surface, status, others, text.replaceAll(/"(revision|request_id)\\?":[^,}]+/g, '')];
  });
  return Promise.all(seen);
}

const callers = fc.option(
  fc.record({
    scopes: fc.subarray(['catalog:read', 'publish:other', 'x', 'z:1']),
    groups: fc.subarray(['x', 'y', 'true']),
  }),
  { freq: 4 },
);

/** The rules of the manual, written again so that the test does not lean on the code that it checks. */
function accessOf(item, inherited = { level: 'internal', audience: undefined }) {
  const implied = item.visible_to && inherited.level !== 'private' ? 'restricted' : inherited.level;
  return { level: item.visibility?.toLowerCase() ?? implied, audience: item.visible_to ?? inherited.audience };
}

function admits(caller, { level, audience }) {
  if (level === 'internal') return caller?.scopes.includes('catalog:read');
  const shares = (key: string) => audience?.[key]?.some((name: string) => caller?.[key].includes(name));
  return level === 'public' || (level === 'restricted' && (shares('scopes') || shares('groups')));
}

/**
 * Keeps what the caller may see, and puts the donor's hidden items in place of the hidden ones. An item that `decides`
 * what an ambiguous reference means keeps its name, since without it a visible entry would require something else.
 */
function swapHidden(items, donated, caller, inherited, decides = (_name: string) => false) {
  const isVisible = (item) => admits(caller, accessOf(item, inherited));
  const donatedTools = donated.flatMap((server) => server.tools ?? []);
  const kept = items.flatMap((item) => {
    const { name, visibility, visible_to } = item;
    if (!isVisible(item)) return decides(name) ? { ...donated[0], name, visibility, visible_to } : [];
    return item.tools
      ? { ...item, tools: swapHidden(item.tools, donatedTools, caller, accessOf(item, inherited)) }
      : item;
  });
  const isNew = (item, index) => [...kept, ...donated.slice(0, index)].every(({ name }) => name !== item.name);
  return [...donated.filter((item, index) => !isVisible(item) && !decides(item.name) && isNew(item, index)), ...kept];
}

function decidingNames(source) {
  const references = Object.values(source.library)
    .flat()
    .flatMap((entry: any) => [...(entry.requires ?? []), entry.deprecated?.replacement]);
  return (name: string) => /[/:]/.test(name) || references.includes(name);
}

const cases = fc
  .tuple(sources, sources, callers)
  .map(([source, donor, caller]) => {
    const sections = Object.entries(source.library).map(([key, items]) => [
      key,
      swapHidden(items, donor.library[key], caller, accessOf(source), decidingNames(source)),
    ]);
    return { caller, source, changed: { ...source, library: Object.fromEntries(sections) } };
  })
  .filter(({ source, changed }) => [source, changed].every((each) => compile(JSON.stringify(each)).ok));

it(
  'changing, adding or removing hidden entries changes nothing that the caller can observe',
  { timeout: 180_000 },
  async () => {
    let telling = 0;
    let unseen = SUBSTANCE;
    const property = fc.asyncProperty(cases, async ({ caller, source, changed }) => {
      const token = caller ? await issuer.sign({ scope: caller.scopes.join(' '), groups: caller.groups }) : undefined;
      since = (await desk.admin('GET', '/v1/changes?since=now')).json.next_cursor;
      const before = await observe(source, token);
      const ownersBefore = (await desk.admin('GET', '/v1/domains/team')).json.entries;
      expect(await observe(changed, token)).toEqual(before);
      unseen = unseen.filter(
        ([name, sign]) => !before.some(([surface, , , text]) => surface === name && sign.test(text)),
      );

      const ownersAfter = (await desk.admin('GET', '/v1/domains/team')).json.entries;
      if (before[0][1] === 200 && JSON.stringify(ownersBefore) !== JSON.stringify(ownersAfter)) telling++;
    });
    await fc.assert(property, { ...RUNS, numRuns: 100 });
    expect(telling, 'runs in which the caller saw the domain and something hidden changed').toBeGreaterThan(50);
    expect(unseen, 'what no caller was ever shown').toEqual([]);
  },
);
