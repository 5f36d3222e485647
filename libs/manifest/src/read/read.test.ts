import { describe, expect, it } from 'vitest';
import { accepted, codesOf, entriesOf, faultsOf } from '../../../../test/support/manifest/compiled.js';
import { compileBundle, decodeText, LIMITS } from '../index.js';

describe('a file as people save it', () => {
  const clean = 'org_id: a\ndescription: |\n  “Café” costs\n  5 €\n';
  const windows1252 = Buffer.from('org_id: a\ndescription: |\n  \x93Caf\xE9\x94 costs\n  5 \x80\n', 'latin1');

  it.each([
    ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['UTF-16LE', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${clean}`, 'utf16le').swap16()],
    ['UTF-16LE with no mark', Buffer.from(clean, 'utf16le')],
    ['UTF-16BE with no mark', Buffer.from(clean, 'utf16le').swap16()],
    ['Windows-1252', windows1252],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['markers and comments', `%YAML 1.1\n# note\n---\n${clean}---\n`],
    ['JSON with tabs', JSON.stringify({ description: '“Café” costs\n5 €\n', org_id: 'a' }, null, '\t')],
  ])('%s', (_, source) => {
    expect(JSON.stringify(accepted(source).manifest)).toBe(JSON.stringify(accepted(clean).manifest));
  });

  it('warns at the first byte that is not UTF-8', () => {
    expect(faultsOf(windows1252)).toMatchObject([{ code: 'legacy_encoding', line: 3, column: 3 }]);
  });

  it('keeps UTF-8 around one pasted byte, but not a chance sequence in Windows-1252', () => {
    expect(decodeText(Buffer.concat([Buffer.from('été '), Buffer.from([0x80])]))).toBe('été €');
    expect(decodeText(Buffer.from('\x84Gru\xDF\x93', 'latin1'))).toBe('„Gruß“');
  });
});

describe('broken YAML', () => {
  it.each([
    ['skills:\n  - name: a\n    description: Levels: one, two\n    source: x\n', 3, 'quote the description'],
    ['skills: []\n  - name: a\n', 2, 'Remove the "[]"'],
    ['skills:\n\t- name: a\n', 2, 'Indent with spaces'],
    ['```yaml\nskills: []\n```\n', 1, 'Remove the ```'],
    ['skills:\n  a:\n    description:\u00A0x\n    source: y\n', 3, 'ordinary space'],
    ['org_id: a\n<<<<<<< HEAD\nhost: a\n', 2, 'Resolve the conflict'],
  ])('%j is placed at line %i', (source, line, fix) => {
    expect(faultsOf(source)).toMatchObject([{ code: 'invalid_yaml', line, fix: expect.stringContaining(fix) }]);
  });

  it('has each unquoted colon reported', () => {
    const source = 'skills:\n  - name: a\n    description: A: b\n  - name: b\n    description: C: d\n';
    expect(faultsOf(source).map(({ line }) => line)).toEqual([3, 5]);
  });

  it('is not mistaken for deep nesting', () => {
    expect(new Set(codesOf('key: a: b\n'.repeat(80)))).toEqual(new Set(['error invalid_yaml']));
  });
});

describe('a file that is not a manifest', () => {
  it.each([
    '',
    '# only a comment',
    'Some prose.',
    '- a\n- b',
    'org_id: a\n---\norg_id: b',
    'name: lib\ndescription: A library\nversion: 1\npackages: [{ name: numpy, version: 2 }]',
    'library: { name: City, books: [{ name: Emma, author: Austen }] }',
    'catalog: [{ name: Chair, type: furniture }]',
    'host: localhost\nskills: [cooking, sailing]',
    Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]),
    Buffer.from([0x1f, 0x8b, 0x08, 0x00]),
  ])('is refused: %j', (source) => {
    expect(codesOf(source)).toEqual(['error not_a_manifest']);
  });
});

const nested = (levels: number): string => `${'['.repeat(levels)}${']'.repeat(levels)}`;
const names = (count: number): string[] => Array.from({ length: count }, (_, n) => `s${n}`);
const padded = (bytes: number): string => 'org_id: a\n#'.padEnd(bytes, 'x');

describe('limits', () => {
  const bomb = names(12).map((name, n) => `${name}: &${name} [${(n ? `*s${n - 1},` : 'x,').repeat(9)}]`);
  const audience = `visible_to: { groups: [${names(5000).join()}] }`;

  it.each([
    ['one byte too many', padded(LIMITS.manifestBytes + 1), 'too_large', '4 MiB'],
    ['a default repeated too often', `${audience}\nskills: [${names(1000).join()}]`, 'too_large', '8 MiB'],
    ['too many tokens', `x: [${','.repeat(LIMITS.yamlTokens)}]`, 'too_large', '1,500,000'],
    ['too many entries', `skills: [${names(10_000).join()}]\nagents: [a]`, 'too_many_entries', '10,000'],
    ['too many before a syntax error', `library: { skills: [${names(10_010).join()}, "`, 'too_many_entries', '10,000'],
    ['one level too many', `x: ${nested(64)}`, 'too_deep', '64'],
    ['endless brackets', `x: ${'['.repeat(1e6)}`, 'too_deep', '64'],
    ['endless dashes', `x:\n${'- '.repeat(1e6)}`, 'too_deep', '64'],
    ['depth through an alias', `x: &x ${nested(63)}\ny: [*x]`, 'too_deep', '64'],
    ['an alias inside its anchor', 'x: &x [*x]', 'too_deep', '64'],
    ['an alias bomb', bomb.join('\n'), 'alias_bomb', '4 MiB'],
  ])('refuse %s', (_, source, code, limit) => {
    expect(faultsOf(`org_id: a\n${source}`)).toMatchObject([{ code, message: expect.stringContaining(limit) }]);
  });

  it('admit what is exactly at them', () => {
    expect(codesOf(padded(LIMITS.manifestBytes))).toEqual([]);
    expect(codesOf(`org_id: a\nx: ${'['.repeat(63)}y${']'.repeat(63)}`)).toEqual([]);
    const merged = names(10_000).map((name) => `  ${name}: { <<: *shared }\n`);
    expect(entriesOf(`x: &shared { description: Same. }\nskills:\n${merged.join('')}# end`)).toHaveLength(10_000);
  });

  it.each([
    ['invalid_bundle', 'org_id: a'],
    ['invalid_bundle', 'null'],
    ['invalid_bundle', '{ "bundle": 3, "manifest": {} }'],
    ['misspelt_visibility', '{ "bundle": 1, "manifest": { "org_id": "a", "Visibility": "private" } }'],
    ['too_deep', `{ "bundle": 1, "manifest": { "x": ${nested(64)} } }`],
    ['too_many_entries', JSON.stringify({ bundle: 1, manifest: { org_id: 'a', skills: names(10_001) } })],
    ['too_large', JSON.stringify({ bundle: 1, manifest: { org_id: 'a', x: 'x'.repeat(LIMITS.expandedBytes) } })],
    ['too_large', ' '.repeat(LIMITS.bundleBytes + 1)],
  ])('hold for a bundle: %s (%#)', (code, bundle) => {
    expect(compileBundle(Buffer.from(bundle)).faults).toMatchObject([{ code, line: 1, column: 1 }]);
  });
});
