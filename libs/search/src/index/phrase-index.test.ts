import { expect, it } from 'vitest';
import { PhraseIndex } from './phrase-index.js';

it('tells every pair of neighbours apart, with more stems than one code unit can number', () => {
  const phraseIndex = new PhraseIndex();
  const words = Array.from({ length: 70_000 }, (_, index) => `w${index}`);
  for (let doc = 0; doc < words.length; doc += 2) phraseIndex.set(doc, [words.slice(doc, doc + 2)]);
  for (const at of [0, 32_766, 49_150, 65_534, 69_998]) {
    const pair = words.slice(at, at + 2);
    const holders = (phrase: string[]) => [...words.keys()].filter(phraseIndex.phraseTest(phrase));
    expect([holders(pair), holders([pair[1]!]), holders(pair.toReversed())]).toEqual([[at], [at], []]);
  }
});

it("gives a swept stem's code to a new one, and keeps those of stop words", () => {
  const phraseIndex = new PhraseIndex();
  phraseIndex.set(0, [['rotate', 'the', 'keys'], ['daily']]);
  phraseIndex.set(1, [['old', 'keys']]);
  phraseIndex.delete(1);
  phraseIndex.keepOnly(new Map(['rotat', 'kei', 'daili'].map((stem) => [stem, true])));
  phraseIndex.set(1, [['new', 'keys', 'here']]);
  const holders = (phrase: string) => [0, 1].filter(phraseIndex.phraseTest(phrase.split(' ')));
  const phrases = ['rotating the key', 'keys daily', 'old keys', 'new keys here', 'the keys'];
  expect(phrases.map(holders)).toEqual([[0], [], [], [1], [0]]);
});
