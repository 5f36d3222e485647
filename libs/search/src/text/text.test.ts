import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RUNS } from '../../../../test/support/manifest/arbitraries.js';
import { termsOf } from './analyzer.js';
import { editDistance, lettersOf, mayBeWithin } from './edit-distance.js';
import { snippetFor } from './snippet.js';

describe('the analyzer', () => {
  it.each([
    ['create_issue', 'creat issu'],
    ['math.hypot-v2', 'math hypot v2'],
    ['getHTTPStatus', 'get http statu gethttpstatu'],
    ['listURLs', 'list url listurl'],
    ['s3Bucket', 's3 bucket s3bucket'],
    ['Show the running deployments', 'show run deploy'],
    ['Café Straße Øresund', 'cafe strass oresund'],
    ['Cafe\u0301', 'cafe'],
    ['x\u0301\u0316Ray', 'x rai xrai'],
    ['ＡＰＩ', 'api'],
    ['数据库', '数据 据库'],
    ['Kafka主题', 'kafka 主题'],
    ['ｻｰﾊﾞｰ', 'サー ーバ バー'],
    ['결제를', '결제 제를'],
    ['हिंदी', 'हिंदी'],
    ['it', 'it'],
    ['?!', ''],
  ])('reads %s as "%s"', (text, terms) => {
    expect(termsOf(text).join(' ')).toBe(terms);
  });
});

function textbookDistance(a: string, b: string) {
  const d = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (__, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[a.length][b.length];
}

it('measures edits as the textbook table does, and never rules out a neighbour at a glance', () => {
  const word = fc.string({ unit: fc.constantFrom(...'abcde'), maxLength: 6 });
  fc.assert(
    fc.property(word, word, fc.integer({ min: 0, max: 2 }), (a, b, most) => {
      const edits = textbookDistance(a, b);
      expect(editDistance(a, b, most)).toBe(Math.min(edits, most + 1));
      expect(edits > most || mayBeWithin(lettersOf(a), lettersOf(b), most)).toBe(true);
    }),
    { ...RUNS, numRuns: 2000 },
  );
});

describe('a snippet', () => {
  const filler = 'Nothing of note stands here. '.repeat(12);
  const snippetOf = (description: string) => snippetFor({ description }, new Map([['rotat', 1]]));

  it('starts at the sentence that matches', () => {
    expect(snippetOf(`${filler}It rotates keys. ${filler}`)).toMatch(/^…It rotates keys\. Nothing .{190,220}\w…$/);
  });

  it('is absent for a short text', () => {
    expect(snippetOf('It rotates keys.')).toBeUndefined();
  });

  it('never splits a character', () => {
    expect(snippetOf(`a${'😀'.repeat(300)}`)).toBe(`a${'😀'.repeat(119)}…`);
  });
});
