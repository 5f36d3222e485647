import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, expect, it } from 'vitest';
import { type Desk, sharedDesk } from '../../support/desk.js';
import { query } from '../../support/sql.js';

/** As the first release that could export wrote it. Never change it: add another beside it. */
const KEPT = readFileSync(new URL('transfer-format-1.jsonl', import.meta.url), 'utf8');
const KEPT_TOKEN = 'fd_kept-for-the-tests';
const PACKED = gzipSync(KEPT);

let desk: Desk;
const load = (body: string | Buffer) => desk.admin('POST', '/v1/import?replace=true', { body });
const state = () => query(desk.databaseUrl, 'SELECT *, (SELECT count(*) FROM revisions) FROM change_head, domains');

/** With a checksum that fits, as another release would write it. */
function edited(from: string | RegExp, to: string) {
  const body = KEPT.replace(from, to).replace(/\["end",.*\n/, '');
  return `${body}["end",{"sha256":"${hash('sha256', body)}"}]\n`;
}

beforeAll(async () => {
  desk = await sharedDesk();
  await load(PACKED);
});

it.each([
  ['as it was written', PACKED],
  ['unpacked', KEPT],
  ['with a byte-order mark and Windows line endings', `\uFEFF${KEPT.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${KEPT}`, 'utf16le')],
  ['without its last line break', KEPT.trimEnd()],
])('reads format 1 %s', async (_, body) => {
  const { json } = await load(body);

  expect(json.rows).toMatchObject({ domains: 2, revisions: 3, observations: 1, uptime_hours: 1, webhooks: 1 });
  const document = (await desk.document('billing', { token: KEPT_TOKEN })).json;
  expect(document).toMatchObject({
    revision: 2,
    description: 'Café – 5 €',
    mcp_servers: { charges: { status: 'up', tools: [{ name: 'plan' }] } },
    skills: [{ name: 'audit' }],
  });
});

it('writes back every row and column that it read', async () => {
  await load(PACKED);
  const written = gunzipSync((await desk.admin('POST', '/v1/export')).bytes).toString();

  const rowsOf = (text: string) => text.split('\n').flatMap((line) => (line[0] === '{' ? [JSON.parse(line)] : []));
  expect(rowsOf(written)).toEqual(expect.arrayContaining(rowsOf(KEPT).map((row) => expect.objectContaining(row))));
});

it('gives a column that the file lacks its default', async () => {
  expect((await load(edited(/,"require_certificate"(:false)?/g, ''))).status).toBe(200);
});

const flipped = Buffer.from(PACKED);
flipped[flipped.length - 6] ^= 1;

it.each([
  ['an empty file', '', 'is empty'],
  ['a cut file', PACKED.subarray(0, PACKED.length / 2), 'cut short'],
  ['a file that lacks one byte', PACKED.subarray(0, -1), 'cut short'],
  ['a file cut inside a line', KEPT.slice(0, -200), 'cut short'],
  ['a file cut between lines', KEPT.replace(/\["end",.*\n/, ''), 'cut short'],
  ['a flipped bit', flipped, 'cannot be unpacked'],
  ['a changed letter', KEPT.replace('api.billing', 'api.bulling'), 'checksum does not match'],
  ['a lost row', KEPT.replace(/\{"host":.*\n/, ''), 'checksum does not match'],
  ['a stray line', KEPT.replace('\n', '\nDefaulted container\n'), 'neither a row'],
  ['two exports in one', Buffer.concat([PACKED, PACKED]), 'more after its last line'],
  ['a file saved as text', Buffer.from(`\uFEFF${PACKED.toString('latin1')}`, 'utf16le'), 'PowerShell'],
  ['a manifest', 'org_id: billing\n', 'not a Frontdesk export'],
  ['a snapshot', gzipSync('{"format":1}\n'), 'not a Frontdesk export'],
  ['a Postgres dump', gzipSync('--\n-- PostgreSQL database dump\n--\n'), 'Postgres dump'],
  ['a newer format', edited(/"format":1,"version":"[^"]*"/, '"format":2,"version":"9.0.0"'), 'Use Frontdesk 9.0.0'],
  ['an unknown table', edited('"name":"webhooks"', '"name":"novelties"'), 'has the table novelties'],
  ['an unknown column', edited('"columns":["host"', '"columns":["colour","host"'), 'column host_grants.colour'],
  ['a row that does not fit', edited('"attempt":1', '"attempt":"one"'), 'does not fit the table webhook_deliveries'],
])('refuses %s, and changes nothing', async (_, body, cause) => {
  const before = await state();

  const { json } = await load(body);

  expect(json).toMatchObject({ code: 'export_invalid', detail: expect.stringContaining(cause) });
  expect(before).toHaveLength(2);
  expect(await state()).toEqual(before);
});
