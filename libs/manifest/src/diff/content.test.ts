import { describe, expect, it } from 'vitest';
import { type Asset, diffManifests, type Manifest } from '../index.js';

function diff(kind: Asset['kind'], before: object, after: object): string[] {
  const of = (own: object): Manifest => {
    const entries = [{ kind, name: 'x', visibility: 'public', ...own }];
    return { format: 1, org_id: 'team', hosts: [], visibility: 'public', entries };
  };
  return diffManifests(of(before), of(after)).map(({ summary, breaking }) => (breaking ? '! ' : '') + summary);
}

const file = (path: string, more = {}) => ({ path, digest: 'a', size: 1, ...more });
const docs = (paths: string[]) => ({
  files: paths.map((path) => file(path)),
  content: { type: 'docs', pages: paths.map((path) => ({ path })) },
});
const operation = (text: string) => {
  const [id, method, path, ...required] = text.split(' ');
  return { id, method, path, required };
};
const version = (name: string, operations: string[], spec = name) => ({
  version: name,
  spec,
  operations: operations.map(operation),
});
const api = (...versions: object[]) => ({ content: { type: 'api', versions } });
const components = (...list: object[]) => ({ content: { type: 'components', components: list } });

describe('files', () => {
  it('names them in one change', () => {
    const after = [file('a', { digest: 'b' }), file('c'), file('d')];
    expect(diff('skill', { files: ['a', 'b', 'd'].map((path) => file(path)) }, { files: after })).toEqual([
      'skill:x: files added (c), removed (b), changed (a)',
    ]);
  });

  it.each([{ executable: true }, { main: true }, { version: '2' }])('notices %j', (more) => {
    expect(diff('skill', { files: [file('a')] }, { files: [file('a', more)] })).toHaveLength(1);
  });

  it('breaks when an entry loses them all, and names the usual cause', () => {
    expect(diff('skill', { files: [file('a')] }, {})).toEqual([
      '! skill:x: files are no longer hosted; a library.yaml that is sent alone has none',
    ]);
  });

  it('stays short when 1,000 pages move', () => {
    const [before, after] = ['a', 'b'].map((to) => docs(Array.from({ length: 1000 }, (_, n) => `${to}/${n}.md`)));
    const changes = diff('doc', before, after);
    expect([changes.length, changes[0], changes[1], changes.at(-1)]).toEqual([
      52,
      'doc:x: files added (b/0.md, b/1.md, b/2.md and 997 more), removed (a/0.md, a/1.md, a/2.md and 997 more)',
      'doc:x/a/0.md was removed',
      'doc:x: 950 more pages were removed',
    ]);
    expect(diff('doc', before, structuredClone(before))).toEqual([]);
  });
});

describe('components', () => {
  it('breaks on what a user of one would miss', () => {
    const before = components({ name: 'a', props: [{ name: 'p' }], variants: { size: ['s', 'l'] } }, { name: 'b' });
    const after = components({ name: 'a', props: [{ name: 'q', required: true }], variants: { size: ['s'] } });
    expect(diff('component', before, after)).toEqual([
      '! component:x/a: props lost p',
      '! component:x/a: props now require q',
      '! component:x/a: variants lost size=l',
      '! component:x/b was removed',
    ]);
  });
});

describe('APIs', () => {
  it.each([
    ['a GET /a', 'b GET /b', ['! api:x/a was removed (GET /a)', 'api:x/b was added (GET /b)']],
    ['a GET /a/{id} id', 'a GET /a/{key} key', []],
    ['a GET /a', 'b GET /a', ['! api:x/a: id changed from "a" to "b"']],
    ['a GET /a', 'a PUT /a', ['! api:x/a: route changed from "GET /a" to "PUT /a"']],
    ['a GET /a p', 'a GET /a q', ['! api:x/a: inputs now require q']],
  ])('from %s to %s', (before, after, changes) => {
    expect(diff('api', api(version('1', [before])), api(version('1', [after])))).toEqual(changes);
  });

  it('follows a version that changes its number', () => {
    expect(diff('api', api(version('1', ['a GET /a'])), api(version('2', [])))).toEqual([
      'api:x: version changed from "1" to "2"',
      '! api:x/a was removed (GET /a)',
    ]);
    const [before, after] = ['2.0', '2.1'].map((name) => api(version(name, [], 'v2.yaml'), version('1', [])));
    expect(diff('api', before, after)).toEqual(['api:x: version changed from "2.0" to "2.1"']);
  });

  it('compares several versions each with its own', () => {
    const [one, two] = [version('1', ['a GET /a']), version('2', [])];
    expect(diff('api', api(two, one), api(two))).toEqual(['! api:x@1 was removed']);
    expect(diff('api', api(two, one), api(two, version('1', [])))).toEqual(['! api:x/a@1 was removed (GET /a)']);
    expect(diff('api', api(one), api(two, one))).toEqual([
      'api:x@2 was added',
      '! api:x/a: id changed from "a" to "a@1"',
    ]);
    expect(diff('api', api(one), {})).toEqual(['! api:x@1 was removed']);
  });

  it('lists a breaking change before many that are not', () => {
    const many = Array.from({ length: 60 }, (_, n) => `n${n} GET /${n}`);
    const before = api(version('2', []), version('1', ['a GET /a']));
    const changes = diff('api', before, api(version('2', many), version('1', [])));
    expect([changes[0], changes.at(-1)]).toEqual([
      '! api:x/a@1 was removed (GET /a)',
      'api:x: 11 more changes to operations',
    ]);
  });
});
