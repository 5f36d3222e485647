import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codePiece, textPiece } from './pieces.js';

const run = fc.tuple(fc.constantFrom('a', '😀', 'line\n'), fc.integer({ min: 1, max: 300 }));
const text = fc
  .array(run, { minLength: 1, maxLength: 4 })
  .map((runs) => runs.map(([part, count]) => part.repeat(count)).join(''));

function walk<Piece extends { next_cursor?: string }>(pieceAt: (start: number) => Piece): Piece[] {
  const pieces = [pieceAt(0)];
  while (pieces.at(-1)!.next_cursor) pieces.push(pieceAt(Number(pieces.at(-1)!.next_cursor)));
  return pieces;
}

it('cuts text into bounded, well-formed pieces that add up to it', () => {
  const property = fc.property(text, (whole) => {
    const pieces = walk((start) => textPiece(whole, start, 201)).map((piece) => piece.text!);
    expect(pieces.join('')).toBe(whole);
    expect(pieces.filter((piece) => piece.length > 201 || !piece.isWellFormed())).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});

it('cuts only the examples that are too long by themselves, and says where', () => {
  const property = fc.property(fc.array(text, { maxLength: 6 }), (codes) => {
    const all = codes.map((code) => ({ code }));
    const pieces = walk((start) => codePiece(all, start, 601)).map((piece) => piece.examples!);
    for (const examples of pieces) expect(examples.map(({ code }) => code).join('').length).toBeLessThanOrEqual(601);
    const joined = pieces.flat().map(({ code, continues }) => code + (continues ? '' : '|'));
    expect(joined.join('').split('|').slice(0, -1)).toEqual(codes);
    expect(pieces.flat().map(({ code }) => code)).toEqual(
      expect.arrayContaining(codes.filter((code) => code.length <= 601)),
    );
  });
  fc.assert(property, { seed: 1 });
});

it('refuses a cursor past the end', () => {
  expect(() => textPiece('short', 5, 200)).toThrow(/past the end/);
});
