import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { settled, useBrowser } from '../support/browser.js';
import { ADMIN_TOKEN, type Desk, startDesk } from '../support/desk.js';
import { publishHosted } from '../support/hosted.js';
import type { Reply } from '../support/http.js';
import { type McpServer, mcpTool, startMcpServer } from '../support/mcp-server.js';

const planted = new Set<string>();
/** Markup that would run, and that names the field it was put in. */
function script(field: string) {
  planted.add(field);
  return `"'><img src=x onerror=alert(${field})>`;
}
const SCRIPT_AS_TEXT = /<img src=x onerror=alert\((\w+)\)>/gi;
const LINK = 'javascript:alert(1)';

const described = (kind: string) => ({
  name: script(`${kind}_name`),
  description: script(`${kind}_description`),
  tags: [script(`${kind}_tag`)],
  examples: [script(`${kind}_example`)],
  deprecated: { reason: script(`${kind}_deprecation`) },
});
const schema = (kind: string) => ({
  type: 'object',
  properties: {
    [script(`${kind}_property`)]: {
      description: script(`${kind}_property_description`),
      enum: [script(`${kind}_enum`)],
      default: script(`${kind}_default`),
    },
  },
});
const markdown = (kind: string) => `# ${script(`${kind}_heading`)}

${script(`${kind}_text`)} [a link](${LINK}) <${LINK}> [data](data:text/html,x) ![picture](http://127.0.0.1:9/x.png)

<script>alert(1)</script><iframe src="${LINK}"></iframe><style>*{display:none}</style><a href="${LINK}">x</a>

\`\`\`"><svg/onload=alert(1)>
${script(`${kind}_code`)}
\`\`\`
`;

function manifest(endpoint: string) {
  return {
    org_id: 'hostile',
    visibility: 'public',
    description: script('team_description'),
    contact: `${LINK}//${script('contact')}`,
    supported_protocols: [script('protocol')],
    subject_matter: [script('subject')],
    not_about: [script('not_about')],
    instructions: [script('instruction')],
    methodology: { name: script('methodology') },
    glossary: [{ term: script('term') }],
    mcp_servers: [
      {
        ...described('server'),
        endpoint: `${endpoint}?q='onclick='alert(1)`,
        title: script('server_title'),
        version: script('server_version'),
        auth_required: [script('auth')],
        scopes: [script('scope')],
        visible_to: { groups: [script('group')] },
        tools: [{ ...described('tool'), input_schema: schema('input') }],
      },
      { name: 'harvested', endpoint },
    ],
    library: {
      skills: [{ ...described('skill'), source: 'https://git.test/"><svg/onload=alert(1)>' }, { name: 'hosted' }],
      agents: [{ ...described('agent'), a2a: { endpoint: 'https://a2a.test/', skills: [{ name: script('a2a') }] } }],
      prompts: [{ ...described('prompt'), requires: [`skill:friend/${script('requirement')}`] }],
      commands: [{ ...described('other'), source: 'https://git.test/command' }],
    },
    ...Object.fromEntries(['docs', 'apis', 'components', 'packages'].map((key) => [key, [{ name: key, path: key }]])),
  };
}

const FILES = {
  'skill:hosted': { 'SKILL.md': markdown('skill'), [`${script('file_name')}.html`]: script('file_text') },
  'doc:docs': { 'page.md': markdown('page') },
  'api:apis': {
    'openapi.json': JSON.stringify({
      openapi: '3.1.0',
      info: { title: 'API', version: script('api_version') },
      servers: [{ url: LINK }],
      paths: {
        [`/${script('path')}`]: {
          post: {
            summary: script('operation_summary'),
            description: script('operation_description'),
            parameters: [{ in: 'query', name: script('parameter'), description: script('parameter_description') }],
            requestBody: { content: { 'application/json': { schema: schema('body') } } },
            responses: { 200: { description: script('response') } },
          },
        },
      },
    }),
  },
  'component:components': {
    'registry.json': JSON.stringify({
      components: [
        {
          name: script('component'),
          props: [{ name: script('prop'), type: script('prop_type'), description: script('prop_description') }],
          usage: [script('usage')],
        },
      ],
    }),
  },
  'package:packages': {
    'package.json': JSON.stringify({
      name: script('package'),
      license: script('licence'),
      keywords: [script('keyword')],
    }),
    'README.md': markdown('readme'),
  },
};

const open = useBrowser();
let desk: Desk;
let server: McpServer;
beforeAll(async () => {
  const offered = { description: script('offered_description'), inputSchema: schema('offered') };
  server = await startMcpServer([mcpTool(script('offered_name'), offered)]);
  desk = await startDesk({ FRONTDESK_PROBE_SECONDS: '3600', FRONTDESK_EGRESS_ALLOW: '127.0.0.1/32' });
  await accepted(desk.publish('hostile', { org_id: 'hostile', description: script('earlier_description') }));
  await accepted(publishHosted(desk, JSON.stringify(manifest(server.url)), FILES));
  await accepted(desk.admin('POST', '/v1/domains/hostile/refresh'));
  await accepted(desk.publish('friend', { org_id: 'friend', contact: LINK }));
  await talkAndDraft();
});
afterAll(() => Promise.all([desk.stop(), server.stop()]));

async function talkAndDraft() {
  const token = await desk.token(['publish:hostile', 'catalog:read'], { name: script('token') });
  const write = (method: string, path: string, json: object) =>
    accepted(desk.call(method, `/v1/domains/hostile/${path}`, { token, json }));
  const wish = {
    summary: script('proposal'),
    body: markdown('proposal'),
    capability: `skill:friend/${script('wish')}`,
  };
  const { id } = (await write('POST', 'proposals', { to: 'friend', ...wish })).proposal;
  const message = { message_type: script('message_type'), payload: { [script('payload_key')]: script('payload') } };
  await write('POST', 'messages', { to: 'friend', session_id: id, ...message });
  await write('PUT', `proposals/${id}/status`, { status: 'rejected', note: script('note') });
  await write('PATCH', 'drafts/main/entries', { entry: 'skill:drafted', fields: { description: script('draft') } });

  await accepted(desk.admin('PATCH', '/v1/domains/friend', { json: { require_approval: true } }));
  const asker = await desk.token(['publish:friend']);
  const waiting = { org_id: 'friend', description: 'Rejected' };
  const { approval } = await accepted(desk.publish('friend', waiting, { token: asker }));
  const reason = script('rejection');
  await accepted(desk.admin('POST', `/v1/domains/friend/approvals/${approval.id}/reject`, { json: { reason } }));
  await accepted(desk.publish('friend', { ...waiting, description: script('awaiting_approval') }, { token: asker }));
}

async function accepted(call: Promise<Reply>) {
  const { status, text, json } = await call;
  if (status >= 300) throw new Error(text);
  return json;
}

it('shows script in every field that a team fills as text, on every page that can be reached', async () => {
  // With the policy off, so that it is the pages' own care that is tested.
  const page = await open(desk.url, { token: ADMIN_TOKEN, bypassCSP: true });
  const shown = new Set<string>();
  const paths = new Set(['/', '/?q=img+onerror', '/?kind=section', '/teams/hostile/history/2']);
  for (const path of paths) {
    const { text, links, markup } = await visit(page, path);
    expect(markup, path).toEqual([]);
    for (const [, field] of text.matchAll(SCRIPT_AS_TEXT)) shown.add(field);
    for (const link of links) paths.add(link);
  }
  expect([...planted].filter((field) => !shown.has(field))).toEqual([]);
}, 180_000);

async function visit(page: Page, path: string) {
  await page.evaluate((to) => history.pushState(null, '', to), path);
  do {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    await settled(page);
  } while (await page.evaluate(unfold));
  return page.evaluate(() => {
    const isSafeLink = (element: Element) => /^(?:\/|#|https?:|mailto:)/.test(element.getAttribute('href') ?? '/');
    const isMarkup = (element: Element) =>
      element.matches('img, script, iframe, style, object, embed') ||
      element.getAttributeNames().some((name) => name.startsWith('on')) ||
      !isSafeLink(element);
    const links = [...document.querySelectorAll('a[href^="/"]')].map((link) => link.getAttribute('href')!);
    return {
      text: document.body.textContent!,
      markup: [...document.querySelectorAll('body *')].filter(isMarkup).map((element) => element.outerHTML),
      // Filters, and all set-up tabs but one, would only repeat a page.
      links: links.filter(
        (link) => !/[?&](?:next|type|status|direction|outcome|q|kind|tag|client(?!=codex))\b/.test(link),
      ),
    };
  });
}

/** Says whether there was anything to open. */
function unfold() {
  const closed = [...document.querySelectorAll<HTMLDetailsElement>('details:not([open])')];
  for (const details of closed) details.open = true;
  return closed.length > 0;
}
