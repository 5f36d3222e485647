import { expect, it } from 'vitest';
import { isUrl } from './is-url.js';

it('takes a host that is not ASCII, however often it is asked', () => {
  const answers = new Set<boolean>();
  for (let count = 0; count < 50_000; count++) answers.add(isUrl('https://é.test'));
  expect([...answers, isUrl('https://')]).toEqual([true, false]);
});
