import { expect, it } from 'vitest';
import { nextPath } from './next-path.js';

it('keeps a view of the catalog, and cannot climb above its root', () => {
  expect(nextPath('/capability?id=mcp%3Aa%2Fb#set-up')).toBe('/capability?id=mcp%3Aa%2Fb#set-up');
  expect(nextPath('/../%2e%2e/overview')).toBe('/overview');
});

it('leads home from anything else', () => {
  const hosts = ['https://other.test/a', '//other.test/a', '/\\other.test/a', '/\t/other.test/a', '/.//other.test/a'];
  const others = [undefined, '', '//', 'javascript:alert(1)', '~/outside', '/sign-in?code=a&state=b'];
  for (const next of [...hosts, ...others]) expect(nextPath(next), next).toBe('/');
});
