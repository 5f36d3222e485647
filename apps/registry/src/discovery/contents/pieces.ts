import { pieceOf } from '#client';
import type { CodeExample, ContentDetail } from '#client/schemas';
import { invalidRequest } from './content-target.js';

type Piece = Pick<ContentDetail, 'text' | 'examples' | 'length' | 'next_cursor'>;

/** Counted for each example besides its code and labels, so that thousands of tiny ones are bounded too. */
const EXAMPLE_OVERHEAD = 50;

export function textPiece(text: string, start: number, maxLength: number): Piece {
  checkStart(start, text.length);
  return { ...pieceOf(text, start, maxLength), length: text.length };
}

/**
 * Returns as many whole examples as fit, and cuts one only if it is too long alone. `start` counts characters of code.
 */
export function codePiece(all: CodeExample[], start: number, maxLength: number): Piece {
  const length = all.reduce((sum, { code }) => sum + code.length, 0);
  checkStart(start, length);
  const examples: CodeExample[] = [];
  let [offset, end, room] = [0, start, maxLength];
  for (const example of all) {
    const skipped = Math.max(0, start - offset);
    offset += example.code.length;
    if (offset <= start) continue;
    const { code, language = '', title = '' } = example;
    room -= code.length - skipped + language.length + title.length + EXAMPLE_OVERHEAD;
    if (room < 0 && examples.length > 0) break;
    const { text, next_cursor } = pieceOf(code, skipped, maxLength);
    examples.push({ ...example, code: text, continues: next_cursor ? true : undefined });
    end += text.length;
  }
  return { examples, length, next_cursor: end < length ? String(end) : undefined };
}

function checkStart(start: number, length: number): void {
  if (start > 0 && start >= length)
    throw invalidRequest('The cursor is past the end. The text may have changed; start again without one.');
}
