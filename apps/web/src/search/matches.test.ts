import fc from 'fast-check';
import { expect, it } from 'vitest';
import { piecesOf, termsOf } from './matches.js';

it.each([
  ['refunding', 'Refund a charge, or list refunds', '[Refund] a charge, or list [refunds]'],
  ['create issue', 'createIssue and create_issue', '[create][Issue] and [create]_[issue]'],
  ['cafe dns', 'Café DNSZone', '[Café] [DNS]Zone'],
  ['open a port', 'a report on an open port', 'a report on an [open] [port]'],
  ['kind:tool keys NOT node', 'A tool for node keys', 'A tool for node [keys]'],
  ['退款', '申请退款', '申请[退][款]'],
  ['(.* [', 'any text', 'any text'],
])('marks %s in %s', (query, text, marked) => {
  const pieces = piecesOf(text, termsOf(query));
  expect(pieces.map((piece) => (piece.isMatch ? `[${piece.text}]` : piece.text)).join('')).toBe(marked);
});

it('marks what a misspelt word was taken for', () => {
  expect(piecesOf('cluster', termsOf('clsuter', { clsuter: 'cluster' }))).toEqual([{ text: 'cluster', isMatch: true }]);
});

it('never loses or adds a character', () => {
  const text = fc.string({ unit: 'grapheme' });
  const joined = (query: string, rest: string) => piecesOf(query + rest, termsOf(query)).map((piece) => piece.text);
  fc.assert(
    fc.property(text, text, (query, rest) => joined(query, rest).join('') === query + rest),
    { seed: 1 },
  );
});
