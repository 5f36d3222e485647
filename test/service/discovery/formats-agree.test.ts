import { cpSync, existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { assert, beforeAll, describe, expect, it } from 'vitest';
import { FORMAT_FOLDERS, FORMATS } from '#formats';
import { packagePath } from '../../../apps/registry/src/platform/runtime/package-files.js';
import { workspace } from '../../support/cli.js';
import { ADMIN_TOKEN, type Desk, sharedDesk } from '../../support/desk.js';
import { example, type Files, publishHosted } from '../../support/hosted.js';

const TEAMS = ['appsec', 'networking-core', 'payments'];
const READERS = [
  { reader: 'anonymous', token: undefined },
  { reader: 'owner', token: ADMIN_TOKEN },
];
const ANYTHING = { query: { text: '*' }, pageSize: 100 };

let desk: Desk;
beforeAll(async () => {
  desk = await sharedDesk();
  for (const team of TEAMS) assert.equal((await publishHosted(desk, ...example(team))).status, 201);
});

/** What a client would ask for next: every address at `origin`, and those that an index leaves it to put together. */
function linksIn(url: string, text: string, origin: string): string[] {
  const written = (text.match(/https?:\/\/[^\s"<>)`]+/g) ?? []).filter((link) => link.startsWith(`${origin}/`));
  const index = /\/(act|skills|agent-skills)\/index\.json$/.exec(url)?.[1];
  const { nodes = [], skills = [] } = index ? JSON.parse(text) : {};
  const relative = [
    ...nodes.flatMap(({ id, children = [] }) => [id, ...children].map((each) => `n/${each}.json`)),
    ...skills.flatMap((skill) => skill.url ?? skill.files.map((file) => `${skill.name}/${file}`)),
  ];
  // The API catalogue anchors the registry's API at its base, which is no document.
  return [...written, ...relative.map((path) => new URL(path, url).href)]
    .filter((link) => link !== `${origin}/v1`)
    .map((link) => link.replace('{id}', 'root'));
}

/** Reads the starts that exist, and then all that they lead to, which must. */
async function crawl(origin: string, starts: string[], read: (path: string) => Promise<string | undefined>) {
  const linkedFrom = new Map<string, string | undefined>(starts.map((path) => [origin + path, undefined]));
  const found = new Map<string, string>();
  for (const url of linkedFrom.keys()) {
    const text = await read(url.slice(origin.length));
    if (text === undefined) continue;
    found.set(url, text);
    for (const link of linksIn(url, text, origin)) linkedFrom.set(link, url);
  }
  expect([...linkedFrom].filter(([url, from]) => from && !found.has(url))).toEqual([]);
  return found;
}

function crawlRegistry(roots: string[], token: string | undefined) {
  const pathsAt = (root: string) =>
    FORMATS.map(({ path }) =>
      path.endsWith('webfinger') ? `${root}${path}?resource=acct:${basename(root)}@127.0.0.1` : root + path,
    );
  return crawl(desk.url, roots.flatMap(pathsAt), async (path) => {
    const { status, text } = path.endsWith('/ard')
      ? await desk.call('POST', `${path}/search`, { token, json: ANYTHING })
      : await desk.call('GET', path, { token });
    return status === 200 ? text : undefined;
  });
}

const unreached = (urls: string[]) =>
  [...FORMATS.map(({ path }) => path), ...FORMAT_FOLDERS.map(({ prefix }) => prefix)].filter(
    (path) => !urls.some((url) => url.includes(path)),
  );

describe.each(READERS)('for the examples, as $reader', ({ reader, token }) => {
  // The only agent with a card is internal.
  const hidden = token ? [] : ['/.well-known/agent-card.json', '/a2a/'];

  it("every link of the registry's formats answers", async () => {
    const found = await crawlRegistry(['', ...TEAMS.map((team) => `/domains/${team}`)], token);
    expect(unreached([...found.keys()]).toSorted()).toEqual(hidden.toSorted());
  });

  it('every link of a static site leads to one of its files', async () => {
    const urls: string[] = [];
    for (const team of TEAMS) {
      const { cli, cwd } = workspace();
      cpSync(packagePath('examples', team), cwd, { recursive: true });
      expect((await cli(`compile --out site --host site.test --as ${reader}`)).code).toBe(0);
      const starts = FORMATS.map(({ path }) => path);
      const found = await crawl('https://site.test', starts, async (path) => {
        const file = join(cwd, 'site', decodeURIComponent(path));
        return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
      });
      urls.push(...found.keys());
    }
    expect(unreached(urls).toSorted()).toEqual([...hidden, '/.well-known/webfinger'].toSorted());
  });
});

it('changes no byte of any format as hidden entries come, change and go', async () => {
  const spec = readFileSync(packagePath('examples/networking-core/openapi.yaml'));
  const endpoint = 'https://mcp.test/a';

  /** One entry of each kind for each name, and a tool on every server. All but `open` are hidden. */
  function team(names: string[], description: string): [string, Files] {
    const each = (fields: object) =>
      names.map((name) => ({
        name,
        ...fields,
        ...(name === 'open' ? { description: 'Refunds' } : { description, visibility: 'internal' }),
      }));
    const requires = names.map((name) => `prompt:${name}`);
    const library = { skills: each({ requires }), agents: each({ a2a: endpoint }), prompts: each({}), rules: each({}) };
    const entries = { library, mcp_servers: each({ endpoint, tools: each({}) }), docs: each({}), apis: each({}) };
    const about = { org_id: 'team', visibility: 'public', description: 'Pays', contact: 'team@example.com' };
    const files = names.flatMap((name) => {
      const body = `# Refunds\n\n${name === 'open' ? 'Steps' : description}\n`;
      return [
        [`skill:${name}`, { 'SKILL.md': `---\nname: s\ndescription: d\n---\n${body}`, 'more.md': body }],
        [`doc:${name}`, { 'page.md': body }],
        [`api:${name}`, { 'openapi.yaml': spec }],
      ];
    });
    return [JSON.stringify({ ...about, methodology: { name: 'Sums' }, ...entries }), Object.fromEntries(files)];
  }

  async function seenAfter(...published: Parameters<typeof team>) {
    const reply = await publishHosted(desk, ...team(...published));
    expect(reply.status, reply.text).toBe(201);
    const found = await crawlRegistry(['', '/domains/team'], undefined);
    const others = [
      desk.call('GET', '/v0.1/servers?include_deleted=true'),
      desk.call('GET', '/domains/team/v0.1/servers?limit=1&updated_since=2020-01-01T00:00:00Z'),
      desk.call('GET', '/v0.1/servers/internal.frontdesk.team%2Fopen/versions'),
      desk.call('POST', '/ard/search', { json: { query: { text: 'refunds steps' }, pageSize: 100 } }),
      desk.call('POST', '/ard/explore', { json: { resultType: { facets: [{ field: 'type' }] } } }),
    ];
    for (const [index, { text }] of (await Promise.all(others)).entries()) {
      expect(text).toMatch(/open|"count"/);
      found.set(`other ${index}`, text);
    }
    // This one document states the revision, which any publish raises.
    for (const [url, text] of found)
      if (url.endsWith('agent-capabilities.json')) found.set(url, text.replaceAll(/"revision":\d+/g, ''));
    return Object.fromEntries(found);
  }

  const alone = await seenAfter(['open'], '');
  expect(unreached(Object.keys(alone))).toEqual([]);
  expect(await seenAfter(['Open', 'a', 'open', 'z'], 'Refunds, in secret')).toEqual(alone);
  expect(await seenAfter(['z', 'open'], 'Other steps')).toEqual(alone);
});
