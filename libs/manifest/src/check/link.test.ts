import { describe, expect, it } from 'vitest';
import { accepted, codesOf, faultsOf } from '../../../../test/support/manifest/compiled.js';

describe('a reference', () => {
  it.each([
    ['requires: one', 'skill:one', []],
    ['requires: [one, "skill:one", "Skills:one", "skill:team/one"]', 'skill:one', []],
    ['requires: [skill: one]', 'skill:one', []],
    ['dependencies: { skills: [one] }', 'skill:one', []],
    ['requires: ["agent_base:base"]', 'agent-base:base', []],
    ['requires: ["mcp:config"]', 'mcp:config', []],
    ['requires: ["skill:other/local"]', 'skill:other/local', []],
    ['requires: [me]', 'skill:me', []],
    ['requires: [twin]', 'skill:twin', ['warning ambiguous_reference']],
    ['requires: ["skill:team/gone"]', 'skill:gone', ['warning unresolved_reference']],
    ['requires: ["skill:team/a/b"]', 'skill:team/a/b', ['warning unresolved_reference']],
  ])('%s is stored as %s', (keys, reference, codes) => {
    const source = `library:
      agents: [{ name: me, ${keys} }]
      skills: [one, me, twin, other/local]
      prompts: [twin]
      agent_bases: [base]
      mcps: [config]`;
    const { manifest, foreign } = accepted(source);
    expect(manifest.entries.find(({ kind }) => kind === 'agent')?.requires).toEqual([reference]);
    expect([codesOf(source), foreign]).toEqual([codes, []]);
  });
});

function chain(last: string): string {
  const links = Array.from({ length: 9999 }, (_, n) => `  s${n}: { requires: s${n + 1} }\n`);
  return `skills:\n${links.join('')}  s9999: { requires: [${last}] }`;
}

describe('a cycle', () => {
  it('is an error that shows its route', () => {
    expect(faultsOf('skills:\n  a: { requires: b }\n  b: { requires: a }')).toMatchObject([
      { code: 'requires_cycle', line: 3, message: '"requires" forms a cycle: "skill:a" → "skill:b" → "skill:a".' },
    ]);
  });

  it('is not seen in two routes to one entry', () => {
    expect(codesOf('skills: { a: { requires: [b, c] }, b: { requires: c }, c: }')).toEqual([]);
  });

  it('is found at the end of the longest chain, and only if it is there', () => {
    expect(codesOf(chain(''))).toEqual([]);
    expect(codesOf(chain('s0'))).toEqual(['error requires_cycle']);
  });
});
