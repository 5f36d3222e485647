import { expect, it } from 'vitest';
import { flawOfJudgement, type Judgement } from './judgement.js';

const lineOf = (context: string, text: string) =>
  flawOfJudgement({ line: 1, context, description: 'Odd', suggestion: 'Reword' } as Judgement, text)?.line;

it('finds a quotation whatever the form of its accents and spaces', () => {
  expect(lineOf('the cafe\u0301', '\u00E9\u00E9\u00E9\nthe caf\u00E9\nend')).toBe(2);
  expect(lineOf('the caf\u00E9', 'start\nthe\u00A0cafe\u0301\nend')).toBe(2);
  expect(lineOf('the caf\u00E9', 'the cafe')).toBeUndefined();
});
