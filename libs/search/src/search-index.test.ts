import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ANONYMOUS, type Caller, capabilitiesOf, compile, type Domain, viewFor } from '#manifest';
import { RUNS, sources } from '../../../test/support/manifest/arbitraries.js';
import { openIndex } from '../../../test/support/search-index.js';
import { parseQuery, SearchIndex } from './index.js';

const ENDPOINT = 'https://a.test/mcp';
const serving = (tools: object[], more = {}) => ({ mcp_servers: { s: { endpoint: ENDPOINT, tools, ...more } } });
const callerWith = (scopes: string[], groups: string[] = []): Caller => ({ id: 'someone', scopes, groups });
const seen = (status: 'up' | 'down', more = {}) => ({
  s: { endpoint: ENDPOINT, status, since: '2026-01-01', ...more },
});

describe('ranking', () => {
  it('gives the score of the BM25F formula', () => {
    const { publish, search } = openIndex();
    publish('team', {
      skills: [
        { name: 'backup', description: 'backup disks nightly' },
        { name: 'other', description: 'disks' },
      ],
    });
    // Three documents with names of one word; descriptions of three words and of one.
    const frequency = 3 / 1 + 1 / (0.25 + (0.75 * 3) / 2);
    const expected = (Math.log(1 + 2.5 / 1.5) * frequency * 2.2) / (frequency + 1.2);
    expect(search('backup').hits.map(({ score }) => score)).toEqual([expect.closeTo(expected, 6)]);
  });

  it('puts a name above a description above a nested parameter, and finds examples', () => {
    const { publish, names } = openIndex();
    const input_schema = { properties: { a: { items: { properties: { subnet: {} } } } } };
    publish(
      'team',
      serving([
        { name: 'a1', input_schema },
        { name: 'b1', description: 'subnet' },
        { name: 'subnet' },
        { name: 'c1', examples: ['why is my laptop slow'] },
      ]),
    );
    expect(names('subnet')).toEqual(['subnet', 'b1', 'a1']);
    expect(names('slow laptops')).toEqual(['c1']);
  });

  it('puts what is down or deprecated last, with and without words', () => {
    const { publish, search } = openIndex();
    publish('a', serving([{ name: 'plan', deprecated: true }]), seen('down'));
    publish('b', serving([{ name: 'plan' }]), seen('down'));
    publish('c', serving([{ name: 'plan' }], { deprecated: true }), seen('up'));
    publish('d', serving([{ name: 'plan' }]), seen('up'));
    for (const q of ['plan', 'kind:tool']) {
      expect(search(q).hits.map(({ capability }) => capability.org_id)).toEqual(['d', 'b', 'c', 'a']);
    }
  });

  it('pages without gaps or repeats, with meaning too', () => {
    const { publish, search } = openIndex();
    const tools = Array.from({ length: 260 }, (_, n) => ({
      name: `t${n}`,
      description: `${n < 250 ? 'disk' : ''}${' pad'.repeat(n % 7)}`,
    }));
    publish('team', serving(tools));
    const closeness = {
      covers: () => true,
      nearest: () => [261, 5].map((doc) => ({ doc, score: 0.9 })),
      of: (doc: number) => (doc % 5) / 10,
    };
    for (const [options, total] of [
      [{}, 250],
      [{ closeness }, 251],
    ] as const) {
      const all = search('disk', ANONYMOUS, { ...options, limit: 1000 });
      const pages = [0, 70, 140, 210].flatMap(
        (offset) => search('disk', ANONYMOUS, { ...options, limit: 70, offset }).hits,
      );
      expect([all.total, new Set(all.hits.map(({ capability }) => capability.id)).size]).toEqual([total, total]);
      expect(pages).toEqual(all.hits);
    }
  });

  it('counts facets over all matches', () => {
    const { publish, search } = openIndex();
    publish('team', { ...serving([{ name: 'disk_a' }, { name: 'disk_b' }]), skills: [{ name: 'disk' }] });
    expect(search('disk', ANONYMOUS, { limit: 1, facets: true }).facets?.kind).toEqual([
      { value: 'tool', count: 2 },
      { value: 'skill', count: 1 },
    ]);
  });

  it('names the servers to ask live, the likeliest first', () => {
    const { publish, index } = openIndex();
    const search = { tool: 'find' };
    publish('a', serving([{ name: 'find' }], { search }));
    publish('b', { ...serving([{ name: 'find' }], { search }), skills: [{ name: 'invoices' }] });
    publish('c', serving([{ name: 'find', description: 'Invoices' }], { search }));
    publish('d', serving([{ name: 'find', description: 'Invoices' }], { search, visibility: 'internal' }));
    publish('e', serving([{ name: 'invoices' }]));
    const asked = (q: string) => index.liveServers(ANONYMOUS, parseQuery(q)).map(({ org_id }) => org_id);
    expect(asked('invoice')).toEqual(['c', 'b', 'a']);
    expect(asked('invoice NOT org:c')).toEqual(['b', 'a']);
    expect(asked('invoice kind:doc').toSorted()).toEqual(['a', 'b', 'c']);
  });

  it.each([
    ['keys AND org:a', 'a'],
    ['rotate keys AND org:a', 'a'],
    ['(rotate keys org:a)', 'a'],
    ['(keys org:a) OR (bills org:b)', 'a b'],
    ['keys AND NOT org:a', 'b c'],
    ['keys NOT (org:a OR old)', 'b c'],
    ['keys NOT (old org:a)', 'a b c'],
    ['keys (org:a kind:result)', 'a'],
    ['keys OR org:a', 'a b c'],
  ])('sends %s only to the servers of %s', (q, orgIds) => {
    const { publish, index } = openIndex();
    for (const orgId of ['a', 'b', 'c']) publish(orgId, serving([{ name: 'find' }], { search: { tool: 'find' } }));
    const asked = index.liveServers(ANONYMOUS, parseQuery(q)).map(({ org_id }) => org_id);
    expect(asked.toSorted().join(' ')).toBe(orgIds);
  });
});

describe('following changes', () => {
  it('indexes only what changed, and tells the listener of each document once', () => {
    const held = new Map<number, string>();
    const added: string[] = [];
    const { publish, set, index } = openIndex({
      added: (doc, { name }) => void (held.set(doc, name), added.push(name)),
      removed: (doc) => void held.delete(doc),
    });
    publish('team', serving([{ name: 'kept' }, { name: 'old' }]));
    publish('team', serving([{ name: 'kept' }, { name: 'new' }]));
    expect(added).toEqual(['team', 's', 'kept', 'old', 'new']);
    expect([...held.values()].toSorted()).toEqual(['kept', 'new', 's', 'team']);
    set('team', undefined);
    expect([held.size, index.size]).toEqual([0, 0]);
  });

  it('keeps what was listed with the credential of the registry from those who may not see it', () => {
    const { publish, names } = openIndex();
    const tool = { name: 'plan', description: 'Secret purpose', input_schema: {}, guarded: true };
    const offer = { digest: '', tools: [tool], resources: [], prompts: [], invalid: [] };
    publish('team', serving([{ name: 'plan', visible_to: { groups: ['ops'] } }]), seen('up', { offer }));
    const [member, reader] = [callerWith([], ['ops']), callerWith(['catalog:read'], ['ops'])];
    expect([names('plan'), names('plan', member), names('plan', reader)]).toEqual([[], ['plan'], ['plan']]);
    expect([names('secret', member), names('secret', reader)]).toEqual([[], ['plan']]);
  });
});

describe('what a caller cannot see', () => {
  const callers = [
    ANONYMOUS,
    callerWith(['catalog:read']),
    callerWith(['x']),
    callerWith(['catalog:read'], ['y']),
    callerWith(['publish:one']),
    callerWith(['admin']),
  ];
  const queries = [
    '',
    'x y true',
    'visibility null 7',
    'visibilty',
    'v*',
    'tru~',
    'NOT x',
    '"z 1"',
    '日本 kind:tool',
    'a AND team',
  ];
  const domain = fc.tuple(sources, fc.boolean());
  const step = fc.tuple(fc.constantFrom('one', 'two', 'three'), fc.option(domain, { nil: undefined }));

  it('changes nothing in any answer, and neither does what the catalog held before', () => {
    fc.assert(
      fc.property(fc.array(step, { minLength: 3, maxLength: 6 }), (steps) => {
        const lived = openIndex();
        const domains = new Map<string, Domain | undefined>();
        for (const [org_id, [source, requiresCertificate] = []] of steps) {
          const compiled = source && compile(JSON.stringify({ ...source, org_id }));
          domains.set(
            org_id,
            compiled?.ok ? { manifest: compiled.manifest, hosts: [], requiresCertificate } : undefined,
          );
          lived.set(org_id, domains.get(org_id));
          for (const caller of callers) lived.search('x', caller);
        }
        for (const caller of callers) {
          const viewOf = (orgId: string) => domains.get(orgId) && viewFor(caller, domains.get(orgId)!);
          const alone = new SearchIndex({ view: (_, orgId) => viewOf(orgId), viewKey: () => '' });
          for (const orgId of [...domains.keys()].toReversed()) alone.refresh(orgId);
          const options = { limit: 5, facets: true };
          for (const q of queries)
            expect(lived.search(q, caller, options)).toEqual(alone.search(ANONYMOUS, parseQuery(q), options));

          const visible = [...domains.keys()].flatMap((orgId) => viewOf(orgId) ?? []).flatMap(capabilitiesOf);
          const listed = lived.search('', caller, { limit: 1000 }).hits.map(({ capability }) => capability.id);
          expect(listed.toSorted()).toEqual([...new Set(visible.map(({ id }) => id))].toSorted());
        }
      }),
      { ...RUNS, numRuns: 40 },
    );
  });
});

it('indexes a large domain in steps, and is right again after a change that came midway', () => {
  const skills = (word: string) =>
    Array.from({ length: 200 }, (_, n) => ({ name: `s${n}`, description: `${word} ${n}` }));
  const [stepped, direct] = [openIndex(), openIndex()];
  direct.publish('team', { skills: skills('first') });
  stepped.domains.set('team', direct.domains.get('team')!);
  const steps = stepped.index.refreshInSteps('team');
  steps.next();
  expect(stepped.index.size).toBe(50);

  direct.publish('team', { skills: skills('second').slice(20) });
  stepped.domains.set('team', direct.domains.get('team')!);
  while (!steps.next().done);
  stepped.index.refresh('team');
  expect(stepped.search('first second 77')).toEqual(direct.search('first second 77'));
  expect(stepped.index.size).toBe(direct.index.size);
});
