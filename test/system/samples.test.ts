import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { compile, toBundle, BUNDLE_MEDIA_TYPE } from '#manifest';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { type Desk, DOCUMENT, startDesk } from '../support/desk.js';
import { query } from '../support/sql.js';

const read = (name: string) => readFileSync(packagePath('../shared/samples/library-yaml', name));

const samples = [
  ...read('SOURCES.md')
    .toString()
    .matchAll(/^## (\S+)\.yaml$[^]*?^- Entries: (.*)$/gm),
].map(([, name, entries]) => ({ name, entries }));
const valid = samples.filter(({ entries }) => entries.includes('(total'));

let desk: Desk;
beforeAll(async () => void (desk = await startDesk()));
afterAll(() => desk.stop());

it('finds the samples', () => {
  expect(valid.length).toBeGreaterThanOrEqual(10);
});

it.each(valid)('serves $name with its entry counts and no local path', async ({ name, entries }) => {
  const [bytes, host] = [read(`${name}.yaml`), `${name}.internal`];
  const published = await desk.publish(name, bytes, { query: `host=${host}&visibility=public` });
  expect(published.status).toBe(201);

  const { json } = await desk.call('GET', DOCUMENT, { host });
  const { skills, agents, prompts, mcp_servers, other } = json;
  const served = Object.entries({ skills, agents, prompts, mcp_servers: Object.keys(mcp_servers), ...other });
  const listed = [...entries.replace(/\(total.*/, '').matchAll(/(\w+) (\d+)/g)].map(([, kind, count]) => [
    kind,
    Number(count),
  ]);
  expect(withoutZeros(served.map(([kind, list]) => [kind, (list as unknown[]).length]))).toEqual(withoutZeros(listed));

  const [{ manifest }] = await query(desk.databaseUrl, 'SELECT manifest FROM revisions WHERE org_id = $1', [name]);
  const everything = [json, published.json, JSON.parse(manifest as string)];
  expect(JSON.stringify(everything) + desk.logs.join()).not.toMatch(/\/Users\/|\/home\//);
  // Descriptions are the team's prose, and may mention a file such as ~/.cache.
  const structure = JSON.stringify(everything, (key, value) => (key === 'description' ? undefined : value));
  expect(structure).not.toContain('~/');
  for (const [, source] of structure.matchAll(/"source":"([^"]*)"/g)) expect(source).toMatch(/^(https:\/\/|git@)/);

  const compiled = compile(bytes, { orgId: name, hosts: [host], visibility: 'public' });
  const headers = { 'content-type': BUNDLE_MEDIA_TYPE };
  expect((await desk.publish(name, toBundle(compiled.manifest), { headers })).json.created).toBe(false);
});

it('refuses the broken sample with its line', async () => {
  const reply = await desk.publish('broken', read('broken-unquoted-colon.yaml'));
  expect([reply.status, reply.json.faults[0].line]).toEqual([422, 23]);
  expect(reply.text).not.toContain('/Users/');
});

function withoutZeros(counts: unknown[][]) {
  return Object.fromEntries(counts.filter(([, count]) => count !== 0));
}
