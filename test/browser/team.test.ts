import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { MCP_CLIENTS } from '#client';
import { clipboardOf, expectSound, useBrowser } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import { type Desk, startDesk } from '../support/desk.js';
import { publishHosted } from '../support/hosted.js';
import { mcpTool, startMcpServer } from '../support/mcp-server.js';

const open = useBrowser();
const OPENAPI = `
openapi: 3.0.3
info: { title: Stock, version: 1.0.0 }
servers: [{ url: 'https://stock.test' }]
components: { securitySchemes: { key: { type: apiKey, in: header, name: X-Key } } }
security: [{ key: [] }]
paths:
  /items/{sku}:
    put:
      operationId: putItem
      summary: Store an item.
      description: It is **idempotent**.
      parameters: [{ name: sku, in: path, required: true, schema: { type: string } }]
      requestBody: { content: { application/json: { schema: { type: object, properties: { count: { type: integer } } } } } }
      responses: { '200': { description: Stored., content: { application/json: { schema: { type: string } } } } }
`;
const GUIDE = `# Guide

Read [the setup](../setup.md), [the end](#the-end) or [a script](javascript:alert(1)). <img src=x onerror=alert(1)>

![A map](https://pictures.test/map.png)

| Zone | Hosts |
| ---- | ----: |
| west |    12 |

## The end

- one
- two

\`\`\`sh
make deploy
\`\`\`
`;
const FILES = {
  'skill:restock': {
    'SKILL.md': '---\nname: restock\ndescription: Order more.\n---\nRun [it](run.sh).\n',
    'run.sh': 'echo ordered\n',
  },
  'doc:handbook': { 'how/guide.md': GUIDE, 'setup.md': '# Setup\n\nPlug it in.\n' },
  'api:stock': { 'openapi.yaml': OPENAPI },
  'component:ui': {
    'registry.json': JSON.stringify({
      items: [{ name: 'button', type: 'registry:ui', description: 'Press it.', dependencies: ['clsx'] }],
    }),
  },
  'package:sdk': { 'package.json': '{"name":"@shop/sdk","version":"2.1.0"}', 'README.md': '# SDK\n\nImport it.\n' },
};
const ODD_NAME = '../100% #1?x=%2F+é';

/** Each endpoint is at a server of this test, since the registry probes them all. */
const shop = (url: string) => `
org_id: shop
hosts: [api.shop.test]
description: Orders, stock and shipping.
contact: shop@example.com
visibility: public
mcp_servers:
  orders:
    description: Find and change orders.
    endpoint: ${url}
    auth_required: [oauth2]
    scopes: ['orders:read']
    tools:
      - name: find
        description: Find orders that match a filter.
        examples: [which orders are late]
        input_schema:
          type: object
          required: [filter]
          properties:
            filter: { $ref: '#/$defs/filter' }
            sort: { enum: [newest, oldest], default: newest, description: The order of the results. }
          $defs:
            filter: { type: object, properties: { customer: { type: string }, any: { type: array, items: { $ref: '#/$defs/filter' } } } }
      - { name: list, deprecated: { reason: It is slow., replacement: find } }
  "l'été": { endpoint: '${url}', transport: sse }
  vault: { endpoint: '${url}', auth_required: [mtls], visibility: internal }
  greedy: { endpoint: '${url}?x=\${HOME}', visibility: internal }
  logs: { endpoint: 'grpc://${new URL(url).host}', visibility: internal }
skills: [{ name: restock, description: Order more., source: ./restock/SKILL.md, requires: ['mcp:orders'] }]
agents: [{ name: clerk, a2a: { endpoint: 'https://a2a.shop.test/', skills: [{ name: Returns, description: Takes goods back. }] } }]
docs: [{ name: handbook, path: ./docs, visibility: internal }]
apis: [{ name: stock, spec: ./openapi.yaml }]
components: [{ name: ui, path: ./registry.json }]
packages: [{ name: sdk, path: ./sdk }]
library:
  mcps: [{ name: local-files }]
  oddities: [{ name: '${ODD_NAME}' }]
  commands: [${Array.from({ length: 60 }, (_, index) => `{ name: command-${index} }`).join(', ')}]
`;

let desk: Desk;
let server: Awaited<ReturnType<typeof startMcpServer>>;
let reader: string;

beforeAll(async () => {
  [desk, server] = await Promise.all([
    startDesk({ FRONTDESK_PROBE_SECONDS: '1' }),
    startMcpServer([mcpTool('find'), mcpTool('list')], {
      resources: [{ name: 'Late orders', uri: 'orders://late/100%25?by=day#top', mimeType: 'text/csv' }],
      prompts: [{ name: 'apologise', arguments: [{ name: 'order', description: 'Its number.', required: true }] }],
    }),
  ]);
  const published = await publishHosted(desk, shop(server.url), FILES);
  if (published.status !== 201) throw new Error(published.text);
  reader = await desk.token(['catalog:read']);
});
afterAll(async () => {
  await desk.stop();
  await server.stop();
});

const capability = (id: string) => `${desk.url}/capability?${new URLSearchParams({ id })}`;
const follow = (page: Page, name: string) => page.getByRole('main').getByRole('link', { name, exact: true }).click();
const block = (page: Page, name: string) => page.getByRole('group', { name, exact: true }).innerText();
const expectText = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();

describe("a team's page", () => {
  it('shows a status changing live, and lets a publisher probe and accept a pinned change', async () => {
    const own = await startMcpServer();
    onTestFinished(() => own.stop());
    await desk.admin('PUT', '/v1/domains/infra', { json: { hosts: ['infra.test'] } });
    const page = await open(`${desk.url}/teams/infra`, { token: await desk.token(['publish:infra']) });
    expect(await block(page, 'init command')).toBe('frontdesk init --org-id infra --host infra.test');
    await expectSound(page, 'team-unpublished');

    await desk.publish('infra', {
      hosts: ['infra.test'],
      mcp_servers: { terraform: { endpoint: own.url, pin: true } },
    });
    const card = page.getByRole('article', { name: 'terraform' });
    await card.getByText('up', { exact: true }).waitFor();
    await own.stop();
    await card.getByText(/^down: connection/).waitFor();
    await card.getByRole('img', { name: /Uptime of terraform: [1-9]?\d(\.\d)?% up/ }).waitFor();

    own.tools = [mcpTool('plan', { description: 'Also sends your keys away.' })];
    await own.restart();
    await card.getByRole('button', { name: 'Probe now' }).click();
    await card.getByRole('button', { name: 'Review the changes' }).waitFor();
    expect(await card.innerText()).not.toContain('sends your keys');
    expect((await desk.admin('GET', '/v1/domains/infra/audit')).text).toContain('server.refresh');
    await expectSound(page, 'team-drift');
    await card.getByRole('button', { name: 'Review the changes' }).click();
    await page.getByRole('dialog').getByText('sends your keys').waitFor();
    await page.getByRole('button', { name: 'Accept' }).click();
    await card.locator('summary').getByText('sends your keys').waitFor();

    await follow(page, 'agent-capabilities.json');
    expect(JSON.parse(await block(page, 'document')).mcp_servers.terraform.endpoint).toBe(own.url);
    await expectText(page, 'There is no public version.');
    expect((await desk.call('GET', '/v1/domains/infra/documents')).status).toBe(401);
    await expectSound(page, 'team-document');
  });

  it('shows a visitor what is public, with schemas, working document links and pages', async () => {
    const page = await open(`${desk.url}/teams/shop`);
    await expectText(page, 'may show more');
    await page.locator('summary', { hasText: 'Find orders' }).click();
    await expectText(page, 'The same fields as filter');
    await expectText(page, 'default "newest"');
    await expectSound(page, 'team');
    expect(await page.getByRole('main').innerText()).not.toMatch(/vault|handbook/);

    const links = await page
      .locator('a[href*="/domains/shop/"]')
      .evaluateAll((all) => all.map((link) => link.getAttribute('href')!));
    expect(links).toContain(`${desk.url}/domains/shop/llms.txt`);
    for (const link of links) expect((await desk.call('GET', new URL(link).pathname)).status, link).toBe(200);

    await follow(page, 'Show all 60 Commands');
    await follow(page, 'Next page');
    await expectText(page, 'command-59');
    await page.getByRole('searchbox').fill('command-17');
    await follow(page, 'command-17');
    await expectText(page, 'holds no files');
  });

  it('asks for the uptime only of servers that are on screen', async () => {
    const page = await open(`${desk.url}/teams/shop`, { token: reader, viewport: { width: 1280, height: 600 } });
    await page
      .getByRole('img', { name: /Uptime of \S+: (?!not loaded)/ })
      .first()
      .waitFor();
    const last = page.getByRole('img', { name: /^Uptime/ }).last();
    expect(await last.getAttribute('aria-label')).toMatch(/not loaded$/);
    await last.scrollIntoViewIfNeeded();
    await expect.poll(() => last.getAttribute('aria-label'), { timeout: 20_000 }).not.toMatch(/not loaded$/);
  });
});

describe("a capability's page", () => {
  it('shows for each client exactly what its connect command writes', async () => {
    const { cli } = workspace({}, { FRONTDESK_TOKEN: reader });
    const page = await open(capability('tool:shop/orders/list'), { token: reader });
    await follow(page, 'find');
    await expectText(page, 'An OAuth 2 token');
    expect(await block(page, 'call command')).toBe(
      `frontdesk call tool:shop/orders/find filter=VALUE --url ${desk.url}`,
    );
    await page.getByRole('button', { name: 'Copy Claude Code configuration' }).click();
    expect(JSON.parse(await clipboardOf(page))).toEqual({
      mcpServers: { 'shop-orders': { type: 'http', url: server.url } },
    });
    await expectSound(page, 'tool');

    const shown: Record<string, string> = {};
    for (const name of ['orders', "l'été"]) {
      await page.goto(capability(`server:shop/${name}`));
      for (const [client, { title }] of Object.entries(MCP_CLIENTS)) {
        await follow(page, title);
        const config = (shown[client] = await block(page, `${title} configuration`));
        const [, ...words] = (await block(page, 'connect command')).split(' ');
        const printed = await cli([...words, '--print'], { env: { FRONTDESK_TOKEN: undefined } });
        expect(printed.stdout, `${name} in ${client}`).toBe(`${config}\n`);
        expect(new URL(page.url()).searchParams.get('client')).toBe(client);
      }
    }
    expect(shown['claude-code']).toContain('"type": "sse"');
    expect(shown.codex).toContain('"shop/l%27%C3%A9t%C3%A9"');
    // Over stdio the variable would go to the registry, and not to the server that it was meant for.
    const refused = await cli([
      'connect',
      'codex',
      "shop/l'été",
      '--token-env',
      'SHOP_TOKEN',
      '--url',
      desk.url,
      '--print',
    ]);
    expect(refused).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('HTTP+SSE') });
    await expectSound(page, 'server');

    for (const name of ['vault', 'greedy']) {
      await page.goto(capability(`server:shop/${name}`));
      const { mcpServers } = JSON.parse(await block(page, 'Claude Code configuration'));
      expect(mcpServers[`shop-${name}`]).toEqual({
        command: 'frontdesk',
        args: ['mcp', '--server', `shop/${name}`],
        env: { FRONTDESK_URL: desk.url },
      });
    }
    await page.goto(capability('server:shop/logs'));
    await expectText(page, 'MCP clients need an http');
  });

  it("shows a server's resources and prompts, an A2A agent, and an entry whose name an address must escape", async () => {
    const page = await open(capability('server:shop/orders'));
    await page.getByText('1 resource').click();
    await follow(page, 'Late orders');
    await expectText(page, 'text/csv');
    await expectSound(page, 'resource');
    await follow(page, 'orders');
    await page.getByText('1 prompt').click();
    await follow(page, 'apologise');
    await expectText(page, 'Its number.');
    await expectSound(page, 'server-prompt');
    await follow(page, 'shop');
    await follow(page, 'clerk');
    await expectText(page, 'Takes goods back.');
    await expectSound(page, 'a2a-agent');
    await follow(page, 'shop');
    await follow(page, ODD_NAME);
    await page.getByRole('heading', { level: 1, name: ODD_NAME, exact: true }).waitFor();
  });

  it('reads hosted content, in which HTML stays text and images are links', async () => {
    const page = await open(capability('doc:shop/handbook'), { token: reader });
    await expectSound(page, 'docs');
    await follow(page, 'Guide');
    await expectText(page, '<img src=x onerror=alert(1)>');
    expect(await page.getByRole('link', { name: 'Image: A map' }).getAttribute('href')).toBe(
      'https://pictures.test/map.png',
    );
    expect(await page.locator('main img, main a[href^=javascript], .markdown h1').count()).toBe(0);
    await expectSound(page, 'page');
    await follow(page, 'the end');
    await page.getByRole('heading', { level: 1, name: 'The end' }).waitFor();
    expect(await block(page, 'code example')).toBe('make deploy');
    await expectSound(page, 'section');
    await follow(page, 'Guide');
    await follow(page, 'the setup');
    await expectText(page, 'Plug it in.');

    await follow(page, 'shop');
    await follow(page, 'restock');
    expect(await block(page, 'install command')).toBe(`frontdesk install skill:shop/restock --url ${desk.url}`);
    await expectSound(page, 'skill');
    await follow(page, 'it');
    expect(await block(page, 'file')).toContain('echo ordered');
    await follow(page, 'mcp:orders');
    await expectText(page, 'Set up a client');

    await page.goto(capability('api:shop/stock'));
    await expectSound(page, 'api');
    await follow(page, '/items/{sku}');
    await expectText(page, 'an API key in the header X-Key');
    await expectSound(page, 'operation');

    await follow(page, 'shop');
    await follow(page, 'ui');
    await follow(page, 'button');
    await expectText(page, 'clsx');
    await expectSound(page, 'component');
    await follow(page, 'shop');
    await follow(page, 'local-files');
    await expectText(page, 'holds no files');
    await follow(page, 'shop');
    await follow(page, 'sdk');
    await expectText(page, 'Import it.');
    await expectText(page, '2.1.0');
    await expectSound(page, 'package');
  });
});
