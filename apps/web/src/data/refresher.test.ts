import { expect, it } from 'vitest';
import { type Pace, paceAfter } from './refresher.js';

it('slows to one refresh in ten seconds while changes keep coming, and is quick again after a quiet pause', () => {
  let pace: Pace = { dueAt: 0, pauseMs: 0 };
  const pauses = Array.from({ length: 8 }, () => (pace = paceAfter(pace, Math.max(0, pace.dueAt - 1))).pauseMs);
  expect(pauses.map(Math.round)).toEqual([1000, 1500, 2250, 3375, 5063, 7594, 10_000, 10_000]);
  expect(paceAfter(pace, pace.dueAt + 1)).toEqual({ dueAt: pace.dueAt + 1001, pauseMs: 1000 });
});
