import { describe, expect, it } from 'vitest';
import { accepted, codesOf, entriesOf, namesOf, serverOf } from '../../../../test/support/manifest/compiled.js';

describe('the level of an entry', () => {
  const ops = { scopes: [], groups: ['ops'] };

  it.each([
    ['', '', 'internal', undefined],
    ['visibility: PUBLIC', '', 'public', undefined],
    ['visibility: private', 'visibility: public', 'public', undefined],
    ['visibility: public', 'visible_to: { groups: ops }', 'restricted', ops],
    ['visibility: public', 'visible_to: ', 'restricted', { scopes: [], groups: [] }],
    ['', 'visibility: restricted', 'restricted', { scopes: [], groups: [] }],
    ['visible_to: { groups: ops }', '', 'restricted', ops],
    ['visibility: public\nvisible_to: { groups: ops }', 'visibility: restricted', 'restricted', ops],
    ['visible_to: { scopes: all }', 'visible_to: { groups: ops }', 'restricted', ops],
    ['shared: &s { visibility: public }', '<<: *s', 'public', undefined],
    ['shared: &s { visibility: public }', 'visibility: internal, <<: *s', 'internal', undefined],
  ])('under %j with %j is %s', (top, own, visibility, visible_to) => {
    expect(entriesOf(`${top}\nlibrary: { skills: [{ name: a, ${own} }] }`)).toEqual([
      { kind: 'skill', name: 'a', visibility, visible_to },
    ]);
  });

  it('stays private under a private default, even with visible_to', () => {
    const { manifest, counts } = accepted('visibility: private\nlibrary: { skills: [{ name: a, visible_to: {} }] }');
    expect([manifest.visibility, manifest.entries, counts.private]).toEqual(['internal', [], 1]);
  });

  it('is stored on a tool only where the tool states one', () => {
    expect(serverOf('tools: [a, { name: b, visible_to: { groups: ops } }]').tools).toStrictEqual([
      { name: 'a' },
      { name: 'b', visibility: 'restricted', visible_to: ops },
    ]);
  });
});

describe('what is private', () => {
  it.each([
    'skills: [{ name: a, requires: [hush] }, { name: hush, visibility: private }]',
    'skills: [{ name: a, requires: ["skill:team/hush"] }, { name: hush, visibility: private }]',
    'skills: [{ name: a, deprecated: { replacement: "skill:hush" } }, { name: hush, visibility: private }]',
    'mcp_servers: { s: { search: { tool: hush }, tools: { hush: { visibility: private } } } }',
    'mcp_servers: { s: { tools: { a: { deprecated: { replacement: hush } }, hush: { visibility: private } } } }',
  ])('is named nowhere: %s', (source) => {
    expect(JSON.stringify(accepted(source))).not.toContain('hush');
    expect(codesOf(source)).toEqual(['warning private_reference']);
  });
});

describe('a restriction that would be ignored', () => {
  const places = [
    (keys: string) => `{ org_id: a, ${keys} }`,
    (keys: string) => `library: { skills: [], ${keys} }`,
    (keys: string) => `mcp_servers: { s: {}, ${keys} }`,
    (keys: string) => `library: { skills: [{ name: a, ${keys} }] }`,
    (keys: string) => `mcp_servers: { s: { tools: [{ name: t, ${keys} }] } }`,
  ];

  it.each([
    'Visibility: private',
    'visiblity: private',
    'visibility:private',
    'default_visibility: private',
    'visible-to: { groups: [a] }',
    'visibleTo: { groups: [a] }',
    'visible: false',
    'private: true',
    'hidden: yes',
    'publish: false',
    'access: private',
    'groups: [a]',
    'visibility: privat',
    'visibility: ',
    'visibility: [private]',
    'visible_to: [a]',
    'visible_to: { group: [a] }',
  ])('is an error everywhere: %s', (keys) => {
    for (const place of places)
      expect(codesOf(place(keys)), place(keys)).toEqual([expect.stringMatching(/^error .*(visib|restr|value)/)]);
  });

  it.each([
    ['library: { visibility: private, skills: [a] }', 'error misplaced_visibility'],
    ['skills: { visibility: private, a: {} }', 'error misplaced_visibility'],
    ['skills: { visible_to: { groups: [a] }, a: {} }', 'error misplaced_visibility'],
    ['skills: { private: { a: { description: x } } }', 'error misplaced_visibility'],
    ['skills: [a, { visibility: private }]', 'error name_missing'],
    ['skills: [{ name: a, metadata: { private: true } }]', 'error ignored_restriction'],
    ['skills: [{ name: a, deprecated: { visibility: private } }]', 'error ignored_restriction'],
    ['skills: [{ name: a, visibility: public, visible_to: { groups: a } }]', 'error visibility_conflict'],
    ['skills: [{ name: a, visibility: private, visibility: public }]', 'error duplicate_key'],
    ['defaults: { visibility: private }', 'warning ignored_restriction'],
    ['visibility: public\nvisible_to: { groups: a }', 'warning ignored_restriction'],
    ['description: |\n  Text.\n  visibility: private', 'warning ignored_restriction'],
  ])('%j gives %s', (source, code) => {
    expect(codesOf(`org_id: a\n${source}`)).toEqual([code]);
  });

  it('is not seen in keys that ask for nothing narrower', () => {
    const source = 'skills: { visibility: { description: x, private: false, scope: project, access: internal } }';
    expect([namesOf(source), codesOf(source)]).toEqual([['skill:visibility'], []]);
  });
});
