import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { assert, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { KIND_ROWS, manifestJsonSchema } from '#manifest';
import { groupsOf } from '../../../apps/web/src/team/groups.js';
import { recordingServer, workspace } from '../../support/cli.js';
import { type Desk, DOCUMENT, sharedDesk } from '../../support/desk.js';
import { publishHosted } from '../../support/hosted.js';
import { bearing, connectMcp } from '../../support/mcp-clients.js';

const MARKDOWN = '---\nname: spare\ndescription: Spares.\n---\n# Spare\n\n## Steps\n';
const SPEC = { openapi: '3.1.0', info: { version: '1' }, paths: { '/spares': { get: {} } } };
/** The fewest files that each reader accepts. */
const FILES = {
  instructions: { 'SKILL.md': MARKDOWN },
  docs: { 'page.md': MARKDOWN },
  api: { 'openapi.json': JSON.stringify(SPEC) },
  components: { 'registry.json': '{ "components": [{ "name": "spare" }] }' },
  package: { 'package.json': '{ "name": "spare" }' },
};

/** One entry of each kind, all of one name, so that only the kind tells them apart. */
function library(org_id: string, description: string) {
  const lists = KIND_ROWS.map(({ section }) => [section, [{ name: 'spare', description }]]);
  return { org_id, visibility: 'public', library: Object.fromEntries(lists) };
}

const editorSchema = z.fromJSONSchema(manifestJsonSchema());
const asAdmin = (files = {}) => workspace(files, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken });
const search = async (q: string) =>
  (await desk.call('GET', `/v1/search?q=${encodeURIComponent(q)}`)).json.results as { id: string; kind: string }[];

let desk: Desk;
beforeAll(async () => {
  desk = await sharedDesk();
  const files = KIND_ROWS.map(({ prefix, content }) => [`${prefix}:spare`, FILES[content ?? 'instructions']]);
  assert.equal((await desk.publish('kinds', library('kinds', 'Finds zebras.'))).status, 201);
  const hosted = await publishHosted(desk, JSON.stringify(library('hosted', 'Has files.')), Object.fromEntries(files));
  assert.equal(hosted.status, 201, hosted.text);
});

describe.each(KIND_ROWS)('the kind $kind', (row) => {
  const { kind, section, prefix, plural, heading } = row;
  const [reference, id] = [`${prefix}:spare`, `${kind}:kinds/spare`];

  it('is in the JSON Schema, and is validated, required and published by the CLI', async () => {
    expect(editorSchema.safeParse({ library: { [section]: [{ name: 'spare' }] } }).success).toBe(true);
    expect(editorSchema.safeParse({ library: { [section]: [{ name: 'spare', tags: {} }] } }).success).toBe(false);

    const org_id = `needs-${kind}`;
    const user = { name: 'user', requires: [reference, { [section]: 'other' }, `${prefix}:kinds/spare`] };
    const manifest = { org_id, visibility: 'public', library: { [section]: ['spare', 'other'], rules: [user] } };
    const { cli } = asAdmin({ 'library.yaml': JSON.stringify(manifest) });
    expect((await cli('validate library.yaml --json')).json().faults).toEqual([]);
    expect(await cli('publish library.yaml')).toMatchObject({ code: 0 });
    const { other } = (await desk.document(org_id)).json;
    expect(other).toEqual({
      rules: [{ name: 'user', requires: [reference, `${prefix}:other`, `${prefix}:kinds/spare`] }],
    });
  });

  it('is served under its own key and heading, and shown by the CLI and the web catalog', async () => {
    const listed = (await desk.document('kinds')).json[section];
    expect(Object.values(listed)).toMatchObject([{ description: 'Finds zebras.' }]);
    expect((await desk.call('GET', '/domains/kinds/llms.txt')).text).toContain(`## ${heading}\n\n- [spare]`);

    const { stdout } = await asAdmin().cli(['discover', `${desk.url}/domains/kinds`]);
    expect(stdout).toContain(`\n${section}:\n  spare`);
    const groups = groupsOf((await desk.call('GET', '/v1/domains/kinds')).json.entries);
    expect(groups[KIND_ROWS.indexOf(row)]).toMatchObject({ key: kind, title: heading, entries: [{ name: 'spare' }] });
  });

  it('is diffed', async () => {
    const changed = library('kinds', 'Finds zebras.');
    changed.library[section][0].description = 'Finds okapis.';
    const { json } = await desk.admin('POST', '/v1/domains/kinds/diff', { body: JSON.stringify(changed) });
    expect(json.changes).toMatchObject([{ type: 'changed', subject: reference, field: 'description' }]);
  });

  it('is searched by kind, and read and drafted over MCP', async () => {
    expect(await search(`zebras kind:${kind}`)).toMatchObject([{ id, kind }]);

    const client = await connectMcp('2.x at 2026-07-28', `${desk.url}/mcp`, bearing(desk.adminToken));
    const use = async (name: string, input: object) => {
      const result = await client.callTool({ name, arguments: input });
      expect(result.isError, JSON.stringify(result)).toBeFalsy();
      return result.structuredContent;
    };
    expect(client.getInstructions()).toContain(` ${plural}`);
    expect(await use('get_capability', { id })).toMatchObject({ id, kind });

    const { tools } = await client.listTools();
    expect(tools.find(({ name }) => name === 'edit_draft').inputSchema.properties.entry.description).toContain(prefix);
    const draft = { org_id: 'kinds', draft: kind };
    await use('edit_draft', { ...draft, action: 'set', entry: `${prefix}:new`, fields: { description: 'New.' } });
    const { changes } = await use('get_draft', draft);
    const { patch } = await use('get_draft', { ...draft, file: 'org_id: kinds\nlibrary:\n  rules: [a]\n' });
    expect(changes).toMatchObject([{ type: 'added', subject: `${prefix}:new` }]);
    expect(patch).toContain(`\n+${row.isTopLevel ? '' : '  '}${section}:\n`);
  });

  it('is copied from a peer', async () => {
    const org_id = `peer-${kind}`;
    const listed = (await desk.document('kinds')).json[section];
    const peer = await recordingServer(() => ({ org_id, mcp_servers: {}, [section]: listed }));
    await desk.admin('POST', '/v1/peers', { json: { name: org_id, url: peer.url + DOCUMENT, visibility: 'public' } });
    await desk.admin('POST', `/v1/peers/${org_id}/sync`);
    const copy = (await desk.document(org_id)).json[section];
    await desk.admin('DELETE', `/v1/peers/${org_id}`);
    expect(Object.values(copy)).toMatchObject([{ description: 'Finds zebras.' }]);
  });

  it('has files and parts, and can be installed, exactly if its row says so', async () => {
    const { entries } = (await desk.call('GET', '/v1/domains/hosted')).json;
    expect('files' in entries.find((entry) => entry.kind === kind)).toBe(row.content !== undefined);
    for (const part of row.parts ?? []) {
      const held = (await search(`kind:${part}`)).filter((hit) => hit.id.startsWith(`${part}:hosted/spare/`));
      expect(held).toHaveLength(1);
    }

    const { cli, cwd } = asAdmin();
    const { code } = await cli(`install ${kind}:hosted/spare`);
    expect(code).toBe(row.installFolder ? 0 : 2);
    expect(existsSync(join(cwd, '.claude', row.installFolder ?? ''))).toBe(row.installFolder !== undefined);
  });
});
