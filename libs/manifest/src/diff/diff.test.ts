import { describe, expect, it } from 'vitest';
import { accepted } from '../../../../test/support/manifest/compiled.js';
import { diffManifests, newlyRequiredInputs } from '../index.js';
import type { Change } from '../index.js';

function diff(before: string, after: string): Change[] {
  return diffManifests(accepted(before).manifest, accepted(after).manifest);
}

const server = (keys: string): string => `mcp_servers: { s: { ${keys} } }`;
const tool = (keys: string): string => `tools: { t: { ${keys} } }`;

describe('diffManifests', () => {
  it('adds everything to a first revision', () => {
    expect(diffManifests(undefined, accepted(`host: a.test\n${server('')}`).manifest)).toMatchObject(
      ['domain', 'host:a.test', 'mcp:s'].map((subject) => ({ type: 'added', subject, breaking: false })),
    );
  });

  it('breaks on a removed host or entry', () => {
    expect(diff(`host: a.test\n${server('')}`, 'skills: []')).toMatchObject(
      ['host:a.test', 'mcp:s'].map((subject) => ({ type: 'removed', subject, breaking: true })),
    );
  });

  it('reports what a team says about itself', () => {
    expect(diff('skills: []', 'skills: []\nnot_about: [x]')).toMatchObject([{ field: 'not_about', breaking: false }]);
  });

  it('breaks on an A2A endpoint that goes, and not on one that comes', () => {
    const [plain, served] = ['', 'a2a: { endpoint: "https://a.test" }'].map(
      (keys) => `library: { agents: [{ name: a, ${keys} }] }`,
    );
    expect(diff(served, plain)).toMatchObject([{ field: 'a2a', breaking: true }]);
    expect(diff(plain, served)).toMatchObject([{ field: 'a2a', breaking: false }]);
  });

  it('gives both values of a changed field', () => {
    expect(diff(server('scopes: [a, b]'), server('scopes: [b, c]'))).toEqual([
      {
        type: 'changed',
        subject: 'mcp:s',
        field: 'scopes',
        before: ['a', 'b'],
        after: ['b', 'c'],
        breaking: true,
        summary: 'mcp:s: scopes gained c and lost a',
      },
    ]);
  });

  it.each([
    ['visibility: public', '', 'mcp:s: visibility changed from "public" to "internal"'],
    ['', 'visibility: private', 'mcp:s was removed'],
    ['visible_to: { groups: [a, b] }', 'visible_to: { groups: a }', 'mcp:s: visible_to lost group b'],
    ['', 'scopes: a', 'mcp:s: scopes gained a'],
    ['auth_required: mtls', 'auth_required: [mtls, oauth2]', 'mcp:s: auth_required gained oauth2'],
    ['tools: [t]', 'tools: []', 'mcp:s/t was removed'],
    [tool(''), tool('visibility: restricted'), 'mcp:s/t: visibility was set to "restricted"'],
    [tool(''), tool('input_schema: { required: [a] }'), 'mcp:s/t: input_schema now requires a'],
  ])('breaks from %j to %j, but not back', (before, after, summary) => {
    expect(diff(server(before), server(after))).toMatchObject([{ summary, breaking: true }]);
    expect(diff(server(after), server(before))).toMatchObject([{ breaking: false }]);
  });

  it.each([
    ['description: "a\\nb"', 'description: c'],
    ['endpoint: "https://a.test"', 'endpoint: "https://b.test"'],
    ['', 'deprecated: true'],
    ['version: 1.0.0', 'version: 1.1.0'],
    ['', 'tools: []'],
    [tool(''), tool('visibility: internal')],
  ])('does not break from %j to %j', (before, after) => {
    expect(diff(server(before), server(after))).toMatchObject([
      { breaking: false, summary: expect.stringMatching(/^.+$/) },
    ]);
  });
});

const tree = (required: string[]): Record<string, unknown> => ({
  required,
  properties: { children: { items: { $ref: '#' } } },
});

describe('newlyRequiredInputs', () => {
  const needsA = { required: ['a'] };

  it.each([
    ['nested', { properties: { f: {} } }, { properties: { f: needsA } }, ['f.a']],
    ['in list items', { properties: { f: {} } }, { properties: { f: { items: needsA } } }, ['f[].a']],
    ['in a new optional input', {}, { properties: { f: needsA } }, []],
    ['through allOf', {}, { allOf: [needsA] }, ['a']],
    ['moved behind a $ref', needsA, { $ref: '#/$defs/x', $defs: { x: needsA } }, []],
    [
      'in a nullable $ref',
      { properties: { f: {} } },
      { properties: { f: { anyOf: [{ $ref: '#/$defs/x' }, { type: 'null' }] } }, $defs: { x: needsA } },
      ['f.a'],
    ],
    ['in a recursive schema', tree([]), tree(['a']), ['a']],
    ['in a malformed schema', {}, { required: 'a', properties: 7, $ref: '#/no/such' }, []],
  ])('%s', (_, before, after, paths) => {
    expect(newlyRequiredInputs(before, after)).toEqual(paths);
  });
});
