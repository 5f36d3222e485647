import { expect, it } from 'vitest';
import { compile, diffManifests, toSource } from '../index.js';

function read(glossary: string) {
  const compiled = compile(`org_id: a\nglossary: ${glossary}`);
  if (!compiled.ok) throw new Error(compiled.faults[0]!.message);
  return compiled;
}

it('reads a map by term as the list that a bundle carries', () => {
  const { manifest, faults } = read('{ allowlist: [whitelist], VPC: A network., DNS: , zone: { avoid: area } }');
  expect(faults).toEqual([]);
  expect(manifest.glossary).toEqual([
    { term: 'allowlist', avoid: ['whitelist'] },
    { term: 'VPC', definition: 'A network.' },
    { term: 'DNS' },
    { term: 'zone', avoid: ['area'] },
  ]);
  expect(compile(JSON.stringify(toSource(manifest)))).toMatchObject({ manifest });
  expect(diffManifests(read('[VPC]').manifest, manifest)).toMatchObject([{ field: 'glossary', breaking: false }]);
});

it.each(['./terms.md', '[[a]]', '[{ avoid: a }]', '[{ term: a, visibility: private }]', '{ a: b, private: true }'])(
  'ignores %s with a warning',
  (glossary) => {
    const { manifest, faults } = read(glossary);
    expect(manifest).not.toHaveProperty('glossary');
    expect(faults).toMatchObject([{ severity: 'warning', line: 2 }]);
  },
);
