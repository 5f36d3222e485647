import fc from 'fast-check';
import { expect, it } from 'vitest';
import { safeName } from './transcript-files.js';

it('leaves a plain session id as it is', () => {
  expect(safeName('content-quality-loop')).toBe('content-quality-loop');
});

it('gives each text a name of its own that is safe in a path and in a ref', () => {
  const texts = ['..', '.git', '../../x', 'a/b', 'a\\b', 'A-b', 'a-b', 'a b', 'x.lock', '-f', 'nul', '@{1}', 'é'];
  const all = [...new Set([...texts, ...fc.sample(fc.string({ unit: 'binary', maxLength: 200 }), { seed: 8 })])];
  const names = all.map(safeName);
  for (const name of names) expect(name).toMatch(/^(?!nul$)[a-z0-9][a-z0-9_+-]{0,79}$/);
  expect(new Set(names).size).toBe(all.length);
});
