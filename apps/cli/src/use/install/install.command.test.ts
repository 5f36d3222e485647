import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { digestOf } from '#manifest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { writeAll } from './write.js';

const LOCK = '.claude/frontdesk-lock.json';
const ONE = '.claude/skills/one';

/** A registry that serves `skills` by name under the team `t`. Each list passes through `lie`. */
async function setUp(skills: Record<string, Record<string, string>>, requires: Record<string, string[]> = {}) {
  const hooks = { lie: (_list: any): unknown => undefined, onDownload: (_response: any): unknown => undefined };
  const registry = await recordingServer((response, { url }) => {
    const [, owner, path] = /^\/domains\/t\/files\/skill\/([^/]+)\/(.+)$/.exec(url) ?? [];
    if (owner) return void (hooks.onDownload(response) ?? response.end(skills[owner][decodeURIComponent(path)]));
    const name = new URL(url, 'http://registry').searchParams.get('id')!.split('/')[1];
    const items = Object.entries(skills[name]).map(([each, text], index) => ({
      path: each,
      digest: digestOf(Buffer.from(text)),
      size: Buffer.byteLength(text),
      main: index === 0 || undefined,
    }));
    const list = { revision: 1, items, requires: requires[name]?.map((other) => `skill:t/${other}`) };
    hooks.lie(list);
    return list;
  });
  const space = workspace({}, { FRONTDESK_URL: registry.url });
  const at = (path: string) => join(space.cwd, path);
  const tree = (folder = '..') => fs.readdirSync(at(folder), { recursive: true, encoding: 'utf8' }).toSorted();
  const run = async (line: string) => (await space.cli(`${line} --json`)).json();
  return { ...space, hooks, registry, at, tree, run };
}

const twoFiles = () => ({ one: { 'SKILL.md': 'First', 'notes/a b#.md': 'Note' } as Record<string, string> });

describe('a registry that lies', () => {
  const badPaths = ['../x', '/x', 'a/../../x', 'a\\..\\x', 'C:x', '.git/config', 'skill.MD', 'SKILL.md/x', ''];
  it.each<[string, (list: any) => unknown, string]>([
    ...badPaths.map((path): any => [
      `the path "${path}"`,
      (list: any) => (list.items[1].path = path),
      'listing_invalid',
    ]),
    ['a digest', (list) => (list.items[1].digest = digestOf(Buffer.from('Else'))), 'digest_mismatch'],
    ['a size', (list) => (list.items[1].size = 3), 'digest_mismatch'],
    ['a huge size', (list) => (list.items[1].size = 2 ** 40), 'listing_invalid'],
    ['the main file', (list) => list.items.shift(), 'listing_invalid'],
    ['an endless list', (list) => (list.next_cursor = '1'), 'listing_invalid'],
    ['the shape', (list) => (list.items = 7), 'listing_invalid'],
  ])('about %s gets nothing written', async (_what, lie, code) => {
    const { hooks, run, tree } = await setUp(twoFiles());
    hooks.lie = lie;
    expect(await run('install t/one')).toMatchObject({ code });
    expect(tree()).toEqual(['team']);
  });

  it('cannot send a download elsewhere, or make it endless', async () => {
    const elsewhere = await recordingServer(() => ({}));
    const { hooks, run, read } = await setUp(twoFiles());
    hooks.onDownload = (response) => response.writeHead(302, { location: elsewhere.url }).end();
    expect((await run('install t/one')).code).toBe('unexpected_reply');
    hooks.onDownload = (response) => response.write('More than was listed, and never ended');
    expect((await run('install t/one')).code).toBe('digest_mismatch');
    hooks.onDownload = () => undefined;
    hooks.lie = (list) => (list.items[1].url = elsewhere.url);
    await run('install t/one');
    expect([read(`${ONE}/notes/a b#.md`), elsewhere.requests]).toEqual(['Note', []]);
  });
});

describe('the lock file', () => {
  it.each<[string, (lock: any) => unknown, string]>([
    ['a place outside', (lock) => (lock.entries[0].path = '../victim'), 'entries[0].path'],
    ['the place of another', (lock) => (lock.entries[0].path = 'skills/mine'), 'entries[0].path'],
    ['a file outside', (lock) => (lock.entries[0].files[1].path = '../../../victim/a'), 'entries[0].files[1].path'],
    ['an id that is none', (lock) => (lock.entries[0].id = 'x'), 'entries[0].id'],
    ['an entry twice', (lock) => lock.entries.push(lock.entries[0]), 'must not repeat'],
    ['a later version', (lock) => (lock.version = 2), 'newer frontdesk'],
  ])('is refused with %s', async (_what, edit, detail) => {
    const { run, read, write, tree } = await setUp(twoFiles());
    await run('install t/one');
    const lock = JSON.parse(read(LOCK));
    edit(lock);
    write({ [LOCK]: JSON.stringify(lock), 'victim/a': 'Note' });
    const before = tree();
    expect(await run('install t/one --remove --force')).toMatchObject({
      code: 'lock_invalid',
      detail: expect.stringContaining(detail),
    });
    expect(tree()).toEqual(before);
  });

  it('is refused after a merge conflict, and asked for when there is none', async () => {
    const { cli, run, write } = await setUp({});
    expect((await cli('install')).code).toBe(2);
    write({ [LOCK]: '<<<<<<< HEAD' });
    expect((await run('install')).detail).toMatch(/frontdesk-lock.json: it is not JSON/);
  });

  it('cannot name the registry that is asked, or let another replace its files unasked', async () => {
    const elsewhere = await recordingServer(() => ({}));
    const skills = twoFiles();
    const { run, read, write, registry, at } = await setUp(skills);
    await run('install t/one');
    write({ [LOCK]: read(LOCK).replace(registry.url, elsewhere.url) });
    fs.rmSync(at(ONE), { recursive: true });
    expect((await run('install')).entries).toMatchObject([{ outcome: 'restored' }]);
    skills.one['SKILL.md'] = 'Second';
    expect([(await run('install --update')).code, elsewhere.requests]).toEqual(['other_registry', []]);
  });
});

describe("the user's work", () => {
  it.each(['.claude', '.claude/skills', ONE, LOCK, `${LOCK}.lock`])(
    'is not reached through a link at %s',
    async (link) => {
      const { run, at, tree } = await setUp(twoFiles());
      for (const folder of ['outside', join(link, '..')]) fs.mkdirSync(at(folder), { recursive: true });
      fs.symlinkSync(at('outside'), at(link));
      expect([(await run('install t/one --force')).code, tree('outside')]).toEqual(['symlink_refused', []]);
    },
  );

  it('is not reached through a link inside a skill', async () => {
    const { run, at, write, read } = await setUp(twoFiles());
    await run('install t/one');
    write({ 'outside/a b#.md': 'Mine' });
    fs.rmSync(at(`${ONE}/notes`), { recursive: true });
    fs.symlinkSync(at('outside'), at(`${ONE}/notes`));
    expect((await run('install')).code).toBe('local_changes');
    await run('install --force');
    expect([read('outside/a b#.md'), read(`${ONE}/notes/a b#.md`)]).toEqual(['Mine', 'Note']);
  });

  it('is replaced only by force, and added files stay', async () => {
    const skills = twoFiles();
    const { run, write, read, tree } = await setUp(skills);
    write({ [`${ONE}/mine.md`]: 'Mine' });
    expect((await run('install t/one')).detail).toContain('skills/one was not installed by frontdesk');
    await run('install t/one --force');

    write({ [`${ONE}/SKILL.md`]: 'Edited', [`${ONE}/notes/added.md`]: 'Added' });
    expect((await run('install --update')).entries).toMatchObject([{ outcome: 'edited' }]);
    skills.one = { 'main.md': 'Second' };
    expect((await run('install --update')).detail).toContain('skills/one/SKILL.md was changed locally');
    expect(read(`${ONE}/SKILL.md`)).toBe('Edited');
    await run('install --update --force');
    expect([read(`${ONE}/SKILL.md`), tree(ONE)]).toEqual(['Second', ['SKILL.md', 'notes', 'notes/added.md']]);

    skills.one.notes = 'Now a file';
    expect((await run('install --update')).detail).toContain('skills/one/notes was changed locally');
  });

  it('survives an edit during the download', async () => {
    const { hooks, run, write, read } = await setUp(twoFiles());
    hooks.onDownload = () => write({ [`${ONE}/SKILL.md`]: 'Mine' });
    expect([(await run('install t/one')).code, read(`${ONE}/SKILL.md`)]).toEqual(['local_changes', 'Mine']);
  });

  it('is put back if a rename fails', async () => {
    const { run, at, read, tree, write } = await setUp(twoFiles());
    await run('install t/one');
    write({ [`${ONE}/added.md`]: 'Added' });
    const before = [tree(), read(LOCK)];
    const steps: any = [
      { path: 'skills/one', exists: true, additions: ['skills/one/added.md'] },
      { path: 'skills/vanished', exists: true, additions: [] },
    ];
    await expect(writeAll(at('.claude'), steps, new Map(), '{}')).rejects.toThrow(/Cannot write/);
    expect([tree(), read(LOCK)]).toEqual(before);
  });
});

it('installs a diamond with a cycle once each, and removes what is no longer required', async () => {
  const skills = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [name, { 'SKILL.md': name }]));
  const requires = { a: ['b', 'c'], b: ['d'], c: ['d'], d: ['a'] };
  const { run, tree } = await setUp(skills, requires);
  expect((await run('install t/a')).entries.map(({ id }) => id.at(-1))).toEqual(['d', 'b', 'c', 'a']);
  expect((await run('install t/d --remove')).code).toBe('still_required');
  requires.a = ['b'];
  expect((await run('install --update')).entries.at(-1)).toMatchObject({ id: 'skill:t/c', outcome: 'removed' });
  await run('install t/a --remove');
  expect(tree('.claude')).toEqual(['frontdesk-lock.json', 'skills']);
});

it.each(['install one', 'install doc:t/one', 'install t/one --global --dir x', 'install --remove'])(
  '%s is wrong usage',
  async (line) => expect((await workspace().cli(line)).code).toBe(2),
);
