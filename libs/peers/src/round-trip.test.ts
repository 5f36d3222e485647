import { expect, it } from 'vitest';
import { agentCapabilities } from '#formats';
import { referenceOf } from '#manifest';
import { example, hosted } from '../../../test/support/hosted.js';
import { entriesIn, ORIGIN, peerSite, renderedPages, stored } from '../../../test/support/peer-site.js';
import { viewOf } from './index.js';

const views = ['appsec', 'networking-core', 'payments'].map((team) => hosted(...example(team)).view());
const site = peerSite(renderedPages(views));
const servers = (entries: any[]) => entries.filter(({ kind }) => kind === 'server');
const gist = ({ name, description, endpoint, tools }) => ({
  name,
  description,
  endpoint,
  tools: (tools ?? []).map((tool) => tool.name),
});
const allServers = servers(views.flatMap((view) => view.entries)).filter(({ endpoint }) =>
  endpoint?.startsWith('http'),
);

/** Also checks that it reads without a warning, and the second time with nothing but 304s. */
async function readTwice(url: string) {
  const copy = stored(await site.read({ url }));
  expect(copy.warnings).toEqual([]);
  expect(await site.read({ url }, copy)).toBe(copy);
  expect(site.log.filter((line) => !line.startsWith('304'))).toEqual([]);
  return copy;
}

it("reads a Frontdesk's documents into views that render the same again", async () => {
  const copy = await readTwice('');
  const documentOf = (view) =>
    JSON.parse(agentCapabilities.render(view), (key, value) => (/^(source|revision)$/.test(key) ? undefined : value));
  expect(copy.domains.map(viewOf).map(documentOf)).toEqual(views.map(documentOf));
  expect(entriesIn(copy).find(({ kind }) => kind === 'skill').source).toContain(`${ORIGIN}/domains/appsec/files/`);
});

it("reads a Frontdesk's nested catalogues and Server Cards", async () => {
  const copy = await readTwice('/.well-known/ard.json');
  expect(copy.domains.map(({ manifest }) => manifest.org_id)).toEqual(views.map(({ org_id }) => org_id));
  expect(servers(entriesIn(copy)).map(gist)).toEqual(allServers.map(gist));
  const declared = views.flatMap((view) => view.entries.map(referenceOf));
  expect(declared).toEqual(expect.arrayContaining(entriesIn(copy).map(referenceOf)));
  expect(entriesIn(copy).map(({ kind }) => kind)).toEqual(expect.arrayContaining(['skill', 'doc', 'api']));
});

it.each(views)("reads $org_id's mcp.json and ACT index", async ({ org_id, entries }) => {
  const access = ({ name, endpoint, auth_required, scopes }) => ({ name, endpoint, auth_required, scopes });
  const listed = await readTwice(`/domains/${org_id}/.well-known/mcp.json`);
  expect(entriesIn(listed).map(access)).toEqual(allServers.filter((server) => entries.includes(server)).map(access));

  const nodes = entriesIn(await readTwice(`/domains/${org_id}/.well-known/act.json`));
  expect(site.log).toHaveLength(2);
  expect(nodes.length).toBeGreaterThan(entries.length);
  for (const { name, source } of nodes)
    expect(JSON.parse(site.pages[source.slice(ORIGIN.length)] as string).id).toBe(name);
});
