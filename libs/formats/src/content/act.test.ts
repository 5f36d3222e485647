import { hash } from 'node:crypto';
import { expect, it } from 'vitest';
import { hosted } from '../../../../test/support/hosted.js';
import { actFolder, actManifest } from './act.js';

const context = { publicUrl: 'https://desk.example' };
const PATHS = [
  'a.md',
  'a.mdx',
  'a b.md',
  'a-b.md',
  'How/To.md',
  'how/to-do.md',
  '日本.md',
  `${'long/'.repeat(60)}x.md`,
];
const YAML = `
skills: [{ name: Ab, requires: ['doc:guide'] }, ab]
docs: [guide]
library: { commands: [ab] }
`;
const viewWith = (text: string) =>
  hosted(YAML, { 'doc:guide': Object.fromEntries(PATHS.map((path) => [path, path === 'a.md' ? text : ''])) }).view();
const view = viewWith('---\ntitle: First\n---\nHello.\n');
const read = (name: string, from = view) => JSON.parse((actFolder.render(from, context, name) as any).text);

it('gives the root, each entry and each page an id of its own, in one tree', () => {
  const { nodes } = read('index.json');
  const ids = nodes.map(({ id }) => id);
  expect(new Set(ids).size).toBe(1 + 4 + PATHS.length);
  expect(JSON.parse(actManifest.render(view, context)!).stats.node_count).toBe(ids.length);
  for (const id of ids) expect(id).toMatch(/^[a-z0-9][a-z0-9._/-]{0,254}[a-z0-9]$/);
  expect(nodes.flatMap(({ children = [] }) => children).toSorted()).toEqual(ids.slice(1).toSorted());
  for (const entry of nodes) expect(read(`n/${entry.id}.json`)).toMatchObject(entry);
  expect(nodes.map(({ id }) => read(`n/${id}.json`).related).filter(Boolean)).toEqual([
    [{ id: 'doc/guide', relation: 'requires' }],
  ]);
});

it('takes an etag from the canonical form of the rest', () => {
  const canonical =
    '{"act_version":"0.2","content":[{"text":"Hello.\\n","type":"markdown"}],"id":"doc/guide/a.md","parent":"doc/guide",' +
    '"summary":"Hello.","title":"First","tokens":{"body":2,"summary":2},"type":"article"}';
  const etag = `s256:${hash('sha256', canonical, 'base64url').slice(0, 22)}`;
  expect(read('n/doc/guide/a.md.json')).toEqual({ ...JSON.parse(canonical), etag });
});

it('changes the etags of an edited page and of the index, and no other', () => {
  const [before, after] = [read('index.json'), read('index.json', viewWith('Edited.'))];
  const etags = new Set(before.nodes.map(({ etag }) => etag));
  expect(after.nodes.filter(({ etag }) => !etags.has(etag))).toMatchObject([{ id: 'doc/guide/a.md' }]);
  expect(after.etag).not.toBe(before.etag);
});

it('says nothing of a domain without entries', () => {
  const empty = hosted('org_id: team\ndescription: Soon').view();
  expect([actManifest.render(empty, context), actFolder.render(empty, context, 'index.json')]).toEqual([
    undefined,
    undefined,
  ]);
});
