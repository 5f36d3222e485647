import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { RUNS } from '../../../../test/support/manifest/arbitraries.js';
import { openIndex } from '../../../../test/support/search-index.js';
import { DocSet } from '../doc-set.js';
import { admitsKind } from './clause.js';
import { parseQuery } from './parse.js';

const { publish, names, search } = openIndex();
publish(
  'infra',
  {
    mcp_servers: {
      vault: {
        endpoint: 'https://vault.test/mcp',
        auth_required: ['oauth2'],
        tags: ['Key Care'],
        tools: [
          { name: 'rotateKey', description: 'Rotate the signing keys of a cluster.' },
          { name: 'list_keys', description: 'Keys that are due, so you can rotate them.', tags: ['audit'] },
        ],
      },
      kube: {
        endpoint: 'https://kube.test/mcp',
        tools: [
          { name: 'rollout', description: 'Start a Kubernetes deployment from a GitHub repository.' },
          { name: 'drain', description: 'Empty a node of a cluster.', deprecated: true },
        ],
      },
    },
  },
  { kube: { endpoint: 'https://kube.test/mcp', status: 'down', since: '2026-01-01T00:00:00Z' } },
);
publish('it', {
  skills: [
    { name: 'menu', description: 'Le café préféré. Sign in first.' },
    { name: 'zh', description: '查询数据库的备份' },
    { name: 'ja', description: 'サーバーを再起動します' },
    { name: 'ko', description: '결제를 취소합니다' },
  ],
});

describe('a query', () => {
  it.each([
    ['rotating', 'list_keys rotateKey'],
    ['rotate node', 'drain list_keys rotateKey'],
    ['rotate AND cluster', 'rotateKey'],
    ['node OR signing', 'drain menu rotateKey'],
    ['cluster NOT node', 'rotateKey'],
    ['cluster AND NOT node', 'rotateKey'],
    ['cluster signing AND NOT node', 'menu rotateKey'],
    ['cluster signing AND server:vault', 'rotateKey'],
    ['node rotate AND tag:audit AND tag:"key care"', 'list_keys'],
    ['node AND org:infra café AND org:it', 'drain menu'],
    ['node (rotate AND tag:audit)', 'drain list_keys'],
    ['* kind:server', 'kube vault'],
    ['cluster NOT NOT node', 'drain rotateKey'],
    ['(node OR rotate) AND cluster', 'drain rotateKey'],
    ['node OR rotate AND due', 'drain list_keys'],
    ['rotate NOT list_keys', 'rotateKey'],
    ['rotate NOT "signing keys"', 'list_keys'],
    ['rotate NOT clustre', 'list_keys rotateKey'],
    ['"signing keys"', 'rotateKey'],
    ['“signed key”', 'rotateKey'],
    ['"keys signing"', ''],
    ['"rotate key"', 'rotateKey'],
    ['"sign in"', 'menu'],
    ['"github repository"', 'rollout'],
    ['"key rotate"', ''],
    ['github', 'rollout'],
    ['ROTATEKEY', 'rotateKey'],
    ['deploym*', 'rollout'],
    ['ro*', 'list_keys rollout rotateKey'],
    ['repo', 'rollout'],
    ['kuberntes', 'rollout'],
    ['deploymnet', 'rollout'],
    ['nude', ''],
    ['mode~', 'drain'],
    ['mode~0', ''],
    ['blustar~2', 'drain rotateKey'],
    ['CAFE prefere', 'menu'],
    ['数据库', 'zh'],
    ['库', 'zh'],
    ['"数据库"', 'zh'],
    ['"库数据"', ''],
    ['再起動', 'ja'],
    ['결제', 'ko'],
    ['it kind:domain', 'it'],
    ['kind:server', 'kube vault'],
    ['kind:server kind:domain org:infra', 'infra kube vault'],
    ['KIND:Server,domain NOT org:it', 'infra kube vault'],
    ['org:it OR server:kube node café', 'drain menu'],
    ['tag:"key care" kind:tool', 'list_keys rotateKey'],
    ['tag:"key care" AND tag:audit', 'list_keys'],
    ['status:down', 'drain kube rollout'],
    ['status:deprecated', 'drain'],
    ['which cluster has status:deprecated?', 'drain'],
    ['cluster in server:vault.', 'rotateKey'],
    ['cluster auth:oauth2', 'rotateKey'],
    ['cluster auth:none', 'drain'],
    ['cluster org:nobody', ''],
    ['zzzzzz', ''],
    ['???', ''],
  ])('%s finds "%s"', (q, found) => {
    expect(names(q).toSorted().join(' ')).toBe(found);
  });

  it.each([
    '"node',
    'node)',
    '((node',
    'AND node OR',
    'node NOT',
    'node ()',
    'status:node',
    'foo:node',
    '~node',
    '*node',
    '5" node',
  ])('%s is searched as plain words', (q) => expect(names(q)).toEqual(['drain']));

  it('is never refused', () => {
    const piece = fc.oneof(
      fc.constantFrom('AND', 'OR', 'NOT', '(', ')', '"', '*', '~', ' ', ' ', 'org:', 'key', '__proto__', '\uD800'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        const { hits, total } = search(pieces.join(''), undefined, { limit: 100 });
        expect(hits).toHaveLength(total);
        expect(hits.every(({ score }) => score > 0)).toBe(true);
      }),
      { ...RUNS, numRuns: 1000 },
    );
    expect(names(`${'('.repeat(990)}node${')'.repeat(990)}`)).toEqual(['drain']);
  });

  it.each([
    ['a phrase that unfolds to 12,000 characters', `"${'㌖'.repeat(1998)}"`],
    ['a word that unfolds to 8,000', `NOT ${'ﷺ'.repeat(1996)}`],
    ['one filter', `kind:${'tool,'.repeat(399)}`],
    ['one word', 'key AND '.repeat(250)],
    ['one exclusion', 'NOT key '.repeat(250)],
  ])('makes few passes over the catalog for 2,000 characters of %s', (_, q) => {
    const passes = (['and', 'or', 'without'] as const).map((method) => vi.spyOn(DocSet.prototype, method));
    onTestFinished(() => void vi.restoreAllMocks());
    search(q);
    expect(passes.flatMap(({ mock }) => mock.calls).length).toBeLessThan(10);
  });

  it('says what a misspelt word was taken for', () => {
    expect([...search('kuberntes cluster').corrections]).toEqual([['kuberntes', 'kubernetes']]);
  });

  it('gives meaning and live servers its words without its filters', () => {
    expect(parseQuery('Who is on call (today)?')).toMatchObject({ text: 'Who is on call (today)?', isLoose: true });
    expect(parseQuery('org:a rotate keys NOT old')).toMatchObject({ text: 'rotate keys', isLoose: true });
    expect(parseQuery('rotate AND key*').isLoose).toBe(false);
    expect(parseQuery('* org:a')).toMatchObject({ text: '', isLoose: false });
  });

  it('holds live hits to its kinds', () => {
    const admitted = (q: string) => ['tool', 'doc'].filter((kind) => admitsKind(parseQuery(q).root, kind));
    expect(['a', 'a kind:doc', 'a NOT kind:doc'].map(admitted)).toEqual([['tool', 'doc'], ['doc'], ['tool']]);
    expect(['a AND kind:doc', '(a kind:doc)', 'a kind:doc OR kind:skill'].flatMap(admitted).join()).toBe('doc,doc,doc');
  });
});
