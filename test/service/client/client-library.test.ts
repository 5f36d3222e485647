import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Frontdesk } from '../../../libs/client/src/library.js';
import { workspace } from '../../support/cli.js';
import { sharedDesk } from '../../support/desk.js';
import { mcpTool, startMcpServer } from '../../support/mcp-server.js';
import { listing, speaking, startScripted } from '../../support/scripted-server.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const HOST = 'api.networking.internal';

const desk = await sharedDesk();

/** Someone's project that has the built package installed. */
function project(files: Record<string, string>, env: Record<string, string> = {}) {
  const folder = workspace(files, env);
  mkdirSync(join(folder.cwd, 'node_modules'));
  symlinkSync(ROOT, join(folder.cwd, 'node_modules/frontdesk'));
  const options = { cwd: folder.cwd, env: folder.env, timeout: 50_000 };
  return {
    ...folder,
    node: async (...args: string[]) => (await promisify(execFile)(process.execPath, args, options)).stdout,
  };
}

/** A team's host, which routes to the registry. */
function startTeamHost(host: string) {
  return startScripted(async ({ url, headers }, response) => {
    const reply = await desk.call('GET', url, { host, headers: { 'if-none-match': headers['if-none-match'] ?? '' } });
    response.writeHead(reply.status, reply.headers).end(reply.text);
  });
}

it('runs every example of docs/use/client.md, and gets the output shown there', async () => {
  const terraform = await startMcpServer([mcpTool('plan')]);
  onTestFinished(terraform.stop);
  terraform.refuseWith = ({ authorization }) => (authorization === 'Bearer for-terraform' ? undefined : 401);
  const runbooks = await startScripted(
    speaking('legacy', {
      ...listing('search_docs'),
      'tools/call': ({ rpc }) => ({
        content: [{ type: 'text', text: `Runbooks about ${rpc.params.arguments.query}` }],
      }),
    }),
  );
  let edits = 0;
  const publish = () =>
    desk.publish('networking-core', {
      hosts: [HOST],
      visibility: 'public',
      contact: `team-${edits++}@example.com`,
      mcp_servers: {
        runbooks: { endpoint: runbooks.url, tools: [{ name: 'search_docs', description: 'Search the runbooks.' }] },
        terraform: { endpoint: terraform.url, auth_required: ['oauth2'], tools: [{ name: 'plan' }] },
      },
      library: { skills: [{ name: 'open-port', description: 'Request a firewall change.', visibility: 'internal' }] },
    });
  await publish();

  // The two host names are all that is changed.
  const page = readFileSync(join(ROOT, 'docs/use/client.md'), 'utf8')
    .replaceAll(HOST, `127.0.0.1:${(await startTeamHost(HOST)).port}`)
    .replaceAll('https://mcp.networking.internal', new URL(terraform.url).origin);
  const examples = [...page.matchAll(/```js\n([^`]*)```\n\n```text\n([^`]*)```/g)];
  expect(examples).toHaveLength(page.match(/from 'frontdesk'/g)!.length);
  const token = await desk.token(['catalog:read']);
  const { node } = project(Object.fromEntries(examples.map(([, code], index) => [`${index}.mjs`, code!])), {
    FRONTDESK_URL: desk.url,
    FRONTDESK_TOKEN: token,
    TERRAFORM_TOKEN: 'for-terraform',
  });

  let hasEnded = false;
  const outputs = Promise.all(examples.map((_, index) => node(`${index}.mjs`))).finally(() => (hasEnded = true));
  // The example that watches needs a publish, whenever it starts.
  const publishing = vi.waitUntil(async () => (await publish(), hasEnded), { timeout: 55_000, interval: 400 });
  expect((await Promise.all([outputs, publishing]))[0]).toEqual(examples.map(([, , output]) => output));
  expect(JSON.stringify(runbooks.requests.map(({ headers }) => headers))).not.toContain(token);
});

it('loads only the client on import, and the MCP SDK on the first connect', async () => {
  const server = await startScripted(speaking('modern'));
  const { node, read } = project({
    'hooks.mjs': `import { appendFileSync } from 'node:fs';
      export function load(url, context, next) { appendFileSync('loaded.txt', url + '\\n'); return next(url, context); }`,
    'main.mjs': `import { copyFileSync } from 'node:fs';
      import { register } from 'node:module';
      register('./hooks.mjs', import.meta.url);
      const { Frontdesk } = await import('frontdesk');
      const desk = new Frontdesk({ credentials: { '${server.origin}': {} } });
      copyFileSync('loaded.txt', 'on-import.txt');
      await (await desk.connect({ endpoint: '${server.url}' })).close();`,
  });
  await node('main.mjs');
  const packagesIn = (file: string) => {
    const files = read(file).match(/^file:.*/gm)!;
    return new Set(
      files.map(
        (url) => /.*\/(?:node_modules|dist(?=\/(?:apps|libs)\/))\/((?:@[^/]+\/|apps\/|libs\/)?[^/]+)/.exec(url)?.[1],
      ),
    );
  };
  expect(packagesIn('on-import.txt')).toEqual(new Set(['libs/client', 'lru-cache']));
  expect(packagesIn('loaded.txt')).toContain('@modelcontextprotocol/client');
  expect([...packagesIn('loaded.txt')].join(' ')).not.toMatch(/apps\/|outbound|\/server|nestjs|prisma|fastify/);
});

it('keeps the paths inside the package importable', () => {
  const { resolve } = createRequire(join(project({}).cwd, 'main.js'));
  const paths = `package.json package examples/appsec/library.yaml skills/scan-peer-review/SKILL.md dist/downloads/frontdesk.mjs
    dist/apps/cli/src/main.js dist/libs/client/src/index.d.ts dist/libs/client/src/client dist/libs/manifest/src
    dist/libs/client/src/schemas`;
  for (const path of paths.split(/\s+/)) expect(resolve(`frontdesk/${path}`)).toBe(resolve(join(ROOT, path)));
});

it("follows the registry's caching, and shows a token's view to no one else", async () => {
  const skills = [{ name: 'open' }, { name: 'inner', visibility: 'internal' }];
  await desk.publish('pay', { hosts: ['pay.internal'], visibility: 'public', library: { skills } });
  const statuses: number[] = [];
  const fetch: typeof globalThis.fetch = async (url, init) => {
    const response = await globalThis.fetch(url, init);
    statuses.push(response.status);
    return response;
  };
  const client = new Frontdesk({ url: desk.url, token: await desk.token(['catalog:read']), fetch });
  const host = await startTeamHost('pay.internal');
  const count = async (...args: Parameters<Frontdesk['discover']>) =>
    (await client.discover(...args)).document.skills.length;

  expect([await count({ org_id: 'pay' }), await count({ org_id: 'pay' })]).toEqual([2, 2]);
  expect(await count({ org_id: 'pay' }, { token: '' })).toBe(1);
  expect(await count(host.origin)).toBe(1);
  expect(statuses).toEqual([200, 304, 200, 200]);
  expect(host.requests[0]!.headers.authorization).toBeUndefined();
  host.stop();
  expect(await client.discover(host.origin, { revalidate: true })).toMatchObject({
    stale: true,
    error: { name: 'UnreachableError' },
  });
  await expect(client.discover(desk.url)).rejects.toMatchObject({ code: 'not_a_team' });
});

it('connects to a declared fallback before any probe has noticed, with none of the credentials of the first', async () => {
  const down = await startScripted((_, response) => response.writeHead(503).end());
  const spare = await startScripted(speaking('modern'));
  await desk.publish('dr', {
    hosts: ['dr.internal'],
    visibility: 'public',
    mcp_servers: { main: { endpoint: down.url, fallback_endpoints: [spare.url] } },
  });
  const client = new Frontdesk({ url: desk.url, credentials: { [down.origin]: { token: 'first' } } });
  const mcp = await client.connect('server:dr/main');
  expect((await mcp.listTools()).tools).toMatchObject([{ name: 'plan' }]);
  await mcp.close();
  expect(spare.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  spare.stop();
  await expect(client.connect('server:dr/main')).rejects.toMatchObject({
    code: 'unreachable',
    message: expect.stringContaining('503'),
  });
});
