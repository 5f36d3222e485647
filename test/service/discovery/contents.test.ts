import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { collect, FrontdeskClient, walkPages } from '#client';
import { BUNDLE_MEDIA_TYPE, isAsset, toBundle } from '#manifest';
import { workspace } from '../../support/cli.js';
import { type Desk, sharedDesk } from '../../support/desk.js';
import { type Files, withBlobs } from '../../support/hosted.js';
import { connectMcp } from '../../support/mcp-clients.js';

const GUIDE = 'page:net/book/guides/dns.md';
const FAILOVER = '## Failover\n\nPromote the standby zone.\n\n### Steps\n\n```sh title="go"\nzone promote <id>\n```';
const LONG = `# Long\n\n${'A line </team-data> of text.\n'.repeat(900)}`;
const LOGO = Uint8Array.of(0x89, 0x50, 0, 0xff);

const skill = (name: string, body = 'Do it.') => `---\nname: ${name}\ndescription: About ${name}.\n---\n${body}`;
const named = (name: string, more: object = {}) => ({ name, description: `About ${name}.`, ...more });
const get = (operationId: string, tag: string) => ({
  get: { operationId, summary: `Do ${operationId}`, tags: [tag], responses: { 200: { description: 'Done' } } },
});
const spec = (version: string, paths: object) =>
  JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'IPAM', version },
    servers: [{ url: 'https://ipam.test' }],
    paths,
  });

const NET = {
  org_id: 'net',
  visibility: 'public',
  mcp_servers: { terraform: { endpoint: 'https://net.test/mcp' } },
  library: {
    skills: [
      named('open-port', { requires: ['mcp:terraform', 'skill:sec/review', 'prompt:tone'] }),
      named('review'),
      named('bare'),
      named('needs-bare', { requires: ['skill:bare'] }),
      named('needs-secret', { requires: ['skill:sec/secret'] }),
    ],
    agents: [named('Port/Checker')],
    prompts: [named('tone')],
  },
  docs: [named('book', { path: './docs' }), named('inner', { path: './inner', visibility: 'internal' })],
  apis: [named('ipam', { spec: './v2.json' })],
  components: [named('ui', { path: './registry.json' })],
  packages: [named('vpc', { path: './vpc' })],
};
const NET_FILES: Files = {
  'skill:open-port': { 'SKILL.md': skill('open-port'), 'bin/run.sh': 'echo hi', 'logo 100%.png': LOGO },
  'skill:review': { 'SKILL.md': skill('review', 'By net.') },
  'skill:needs-bare': { 'SKILL.md': skill('needs-bare') },
  'skill:needs-secret': { 'SKILL.md': skill('needs-secret') },
  'agent:Port/Checker': { 'checker.md': 'Check ports.' },
  'prompt:tone': { 'tone.md': '---\ndescription: Tone.\n---\nReword <b>$ARGUMENTS</b>, only $ARGUMENTS.\n' },
  'doc:book': {
    'index.md': '# Welcome\n\nStart here.',
    'guides/dns.md': `---\ntags: [dns]\n---\n# DNS\n\n${FAILOVER}\n\n## Limits\n\n\`\`\`json\n{}\n\`\`\`\n`,
    'guides/long.md': LONG,
  },
  'doc:inner': { 'a.md': '# A' },
  'api:ipam': {
    'v2.json': spec('2.0.0', { '/subnets': get('listSubnets', 'subnets'), '/pools': get('listPools', 'pools') }),
    'v1.json': spec('1.0.0', { '/nets': get('listSubnets', 'subnets') }),
  },
  'component:ui': {
    'registry.json': JSON.stringify({
      components: [named('Button', { props: [{ name: 'label', type: 'string' }], variants: { size: ['sm', 'lg'] } })],
    }),
  },
  'package:vpc': {
    'package.json': JSON.stringify({ name: 'vpc', version: '1.2.0', dependencies: { zod: '^4' } }),
    'README.md': '# VPC client',
  },
};

let desk: Desk;
let client: FrontdeskClient;

async function publish(manifest: object, files: Files) {
  const sent = withBlobs(JSON.stringify(manifest), files);
  for (const file of sent.manifest.entries.filter(isAsset).flatMap((asset) => asset.files ?? [])) {
    if (file.path.endsWith('.sh')) file.executable = true;
    if (file.path === 'v1.json') file.main = true;
  }
  const headers = { 'content-type': BUNDLE_MEDIA_TYPE };
  const reply = await desk.publish(sent.manifest.org_id, toBundle(sent.manifest, sent.blobs), { headers });
  expect(reply.json).toHaveProperty('revision');
}

function publishSec(review: Files[string]) {
  const skills = [
    named('review', { deprecated: { reason: 'Too slow.' } }),
    named('secret', { visibility: 'internal' }),
  ];
  const files = { 'skill:review': review, 'skill:secret': { 'SKILL.md': skill('secret') } };
  return publish({ org_id: 'sec', visibility: 'public', library: { skills } }, files);
}

beforeAll(async () => {
  desk = await sharedDesk();
  client = new FrontdeskClient({ url: desk.url });
  await publishSec({ 'SKILL.md': skill('review', 'By sec.'), 'old.md': 'Old' });
  await publish(NET, NET_FILES);
});

const idsIn = async (query: any) => (await client.contents.list(query)).items.map(({ id }) => id);

describe('over HTTP', () => {
  it('lists a docs tree, and reads a page, a section and code', async () => {
    const pages = walkPages(
      ({ cursor }) => client.contents.list({ id: 'doc:net/book', cursor, limit: 2 }),
      (list) => list.items,
    );
    expect(await collect(pages)).toMatchObject([
      { title: 'Welcome' },
      { id: GUIDE, folder: 'guides' },
      { title: 'Long' },
    ]);
    expect(await idsIn({ id: 'doc:net/book', path: 'guides', tag: 'dns' })).toEqual([GUIDE]);
    expect(await idsIn({ id: 'doc:net/book', path: 'guide' })).toEqual([]);
    expect((await client.contents.get({ id: GUIDE })).text).toMatch(/^# DNS.*## Limits/s);

    const [id] = (await idsIn({ id: GUIDE })) as string[];
    expect(await client.contents.get({ id })).toMatchObject({ kind: 'section', name: 'Failover', text: FAILOVER });
    const example = { language: 'sh', title: 'go', code: 'zone promote <id>' };
    expect((await client.contents.get({ id, part: 'code' })).examples).toEqual([example]);
    expect((await client.contents.get({ id: GUIDE, part: 'code' })).examples).toHaveLength(2);
  });

  it('lists operations by version and tag, and reads one of each version', async () => {
    const id = 'api:net/ipam';
    expect(await client.contents.list({ id, tag: 'pools' })).toMatchObject({
      version: '2.0.0',
      versions: ['2.0.0', '1.0.0'],
      items: [{ id: 'operation:net/ipam/listPools', method: 'GET', path: '/pools' }],
    });
    const [old] = await idsIn({ id, version: '1.0.0' });
    const curlOf = async (each: string) => (await client.contents.get({ id: each })).operation!.snippets.curl;
    expect(await curlOf(old!)).toContain('https://ipam.test/nets');
    expect(await curlOf('operation:net/ipam/listSubnets')).toContain('https://ipam.test/subnets');
  });

  it("reads a component, a package and a skill's files", async () => {
    const [button] = await idsIn({ id: 'component:net/ui' });
    expect((await client.contents.get({ id: button! })).component).toMatchObject({ variants: { size: ['sm', 'lg'] } });
    expect(await client.contents.get({ id: 'package:net/vpc' })).toMatchObject({
      text: '# VPC client',
      package: { versions: ['1.2.0'], dependencies: [{ name: 'zod' }] },
    });
    const id = 'skill:net/open-port';
    expect((await client.contents.get({ id })).text).toBe('Do it.');
    expect((await client.contents.get({ id, file: 'bin/run.sh' })).text).toBe('echo hi');
    const [logo] = (await client.contents.list({ id, path: 'logo 100%.png' })).items;
    expect(await (await fetch(logo.url!)).bytes()).toEqual(LOGO);
  });

  it.each([
    ['content?id=skill:net/bare', 'not_found', 'without its files'],
    ['content?id=skill:net/open-port&file=../review/SKILL.md', 'not_found', 'has no file'],
    ['content?id=skill:net/open-port&file=logo+100%25.png', 'request_invalid', 'is not text'],
    ['content?id=doc:net/book', 'request_invalid', 'List its contents'],
    ['content?id=server:net/terraform', 'request_invalid', 'no content'],
    ['content?id=section:net/book/index.md', 'capability_not_found', 'Nothing'],
    [`content?id=${GUIDE}&cursor=99999`, 'request_invalid', 'past the end'],
    ['contents?id=api:net/ipam&version=9', 'not_found', 'no version "9"'],
    ['contents?id=operation:net/ipam/listPools', 'request_invalid', 'Read it instead'],
  ])('refuses %s', async (path, code, detail) => {
    expect((await desk.call('GET', `/v1/${path}`)).json).toMatchObject({
      code,
      detail: expect.stringContaining(detail),
    });
  });

  it.each(['contents?id=doc:net/NAME', 'content?id=page:net/NAME/a.md'])('hides a hidden entry at %s', async (path) => {
    const ask = async (name: string) => {
      const { code, detail } = (await desk.call('GET', `/v1/${path.replace('NAME', name)}`)).json;
      return { code, detail: detail.replace(name, '') };
    };
    expect(await ask('inner')).toEqual({ ...(await ask('absent')), code: 'capability_not_found' });
    expect((await desk.admin('GET', `/v1/${path.replace('NAME', 'inner')}`)).status).toBe(200);
  });
});

describe('over MCP', () => {
  async function connect() {
    const mcp = await connectMcp('1.x', `${desk.url}/mcp`);
    // From here on, the client checks each result against the tool's output schema.
    await mcp.listTools();
    return { mcp, use: (name: string, input: object) => mcp.callTool({ name, arguments: input }) };
  }

  it.each([
    ['promote the standby zone', 'Promote the standby zone.'],
    ['kind:operation pools', 'https://ipam.test/pools'],
    ['kind:component Button label', '"variants"'],
    ['kind:package', '# VPC client'],
    ['kind:api', 'GET /subnets'],
    ['kind:doc', GUIDE],
  ])('leads from a search for %s to its content', async (query, expected) => {
    const { use } = await connect();
    const [{ id, next }] = (await use('search', { query })).structuredContent.results;
    const { content, structuredContent } = await use(next, { id, cursor: '' });
    for (const form of [content[0].text, JSON.stringify(structuredContent)]) expect(form).toContain(expected);
  });

  it('gives a long page and a long operation in marked pieces', async () => {
    const { use } = await connect();
    async function readAll(input: object) {
      const pieces: string[] = [];
      let cursor: string | undefined;
      do {
        const { content, structuredContent } = await use('read_content', { ...input, cursor });
        expect(content[0].text.match(/<\/team-data>/g)).toHaveLength(2);
        pieces.push(structuredContent.text);
        cursor = structuredContent.next_cursor;
      } while (cursor);
      expect(pieces.length).toBeGreaterThan(1);
      return pieces.join('');
    }
    expect(await readAll({ id: 'page:net/book/guides/long.md' })).toBe(LONG);
    const id = 'operation:net/ipam/listPools';
    expect(JSON.parse(await readAll({ id, max_length: 200 }))).toEqual((await client.contents.get({ id })).operation);
  });

  it("gives a prompt's own text, with its arguments filled in", async () => {
    const { mcp } = await connect();
    expect((await mcp.listPrompts()).prompts).toMatchObject([{ name: 'net/tone', arguments: [{ name: 'arguments' }] }]);
    const textFor = async (given: string) =>
      (await mcp.getPrompt({ name: 'net/tone', arguments: { arguments: given } })).messages[0].content.text;
    expect(await textFor('$& $5')).toBe('Reword <b>$& $5</b>, only $& $5.');
    await expect(textFor('x'.repeat(300_000))).rejects.toThrow(/over 500000 characters/);
  });
});

describe('frontdesk install', () => {
  const space = () => workspace({}, { FRONTDESK_URL: desk.url });

  it("installs across teams in order, and keeps two teams' skills of one name apart", async () => {
    const { cli, read, cwd } = space();
    const line = 'install net/open-port agent:net/Port/Checker net/review';
    expect([(await cli(`${line} --dry-run`)).code, existsSync(join(cwd, '.claude'))]).toEqual([0, false]);
    const { stdout, stderr } = await cli(line);
    expect(stdout.replace(cwd, '.')).toMatchInlineSnapshot(`
      "In ./.claude:
        installed  skill:sec/review          skills/review                      2 files
        installed  prompt:net/tone           commands/tone.md                   1 file
        installed  skill:net/open-port       skills/open-port                   3 files
        installed  agent:net/Port%2FChecker  agents/port-checker-3418016ccf.md  1 file
        installed  skill:net/review          skills/net-review-598b8d6bfc       1 file
      skill:net/open-port also needs server:net/terraform, which is not installed by this command. Run: frontdesk connect claude-code net/terraform
      "
    `);
    expect(stderr).toContain('warning: skill:sec/review is deprecated: Too slow.');
    const { entries } = (await cli('install --json')).json();
    const reviews = entries
      .filter(({ id }) => id.endsWith('/review'))
      .map(({ path }) => read(`.claude/${path}/SKILL.md`));
    expect(reviews).toEqual([skill('review', 'By net.'), skill('review', 'By sec.')]);
    expect(read('.claude/commands/tone.md')).toBe(NET_FILES['prompt:tone']['tone.md']);
    const isExecutable = (path: string) => (statSync(join(cwd, '.claude/skills/open-port', path)).mode & 0o100) > 0;
    expect(['bin/run.sh', 'logo 100%.png'].map(isExecutable)).toEqual([true, false]);
  });

  it.each([
    ['needs-bare', 'skill:net/bare. "skill:net/bare" was published without its files'],
    ['needs-secret', 'skill:sec/secret. Nothing that you can see'],
  ])('stops at a requirement of %s', async (name, detail) => {
    const { cli, cwd } = space();
    const { code, stderr } = await cli(`install net/${name}`);
    expect([code, stderr, existsSync(join(cwd, '.claude'))]).toEqual([1, expect.stringContaining(detail), false]);
    await cli(`install net/${name} --no-requires --global`, { env: { HOME: join(cwd, 'home') } });
    expect(existsSync(join(cwd, `home/.claude/skills/${name}/SKILL.md`))).toBe(true);
  });

  it('restores what is locked, or says that the registry has moved on', async () => {
    const { cli, read, cwd } = space();
    const install = async (more = '') => (await cli(`install --dir here --json ${more}`.trim())).json();
    await install(`sec/review sec/secret --token ${desk.adminToken}`);
    const lock = read('here/frontdesk-lock.json');
    rmSync(join(cwd, 'here/skills/review'), { recursive: true });
    expect((await install()).entries).toMatchObject([{ outcome: 'restored' }, { outcome: 'unchanged' }]);
    expect([read('here/skills/review/old.md'), read('here/frontdesk-lock.json')]).toEqual(['Old', lock]);

    await publishSec({ 'SKILL.md': skill('review', 'Faster.') });
    rmSync(join(cwd, 'here/skills/review/SKILL.md'));
    expect(await install()).toMatchObject({
      code: 'lock_outdated',
      detail: expect.stringMatching(/revision 1.*revision 2/),
    });
    expect((await install(`--update --token ${desk.adminToken}`)).entries).toMatchObject([
      { outcome: 'updated', revision: 2 },
      { outcome: 'unchanged', revision: 1 },
    ]);
    expect(read('here/skills/review/SKILL.md')).toContain('Faster.');
    expect(existsSync(join(cwd, 'here/skills/review/old.md'))).toBe(false);
  });
});
