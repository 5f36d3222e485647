import { expect, it, vi } from 'vitest';
import { CatalogStore } from './catalog-store.js';
import { ServerTally } from './server-tally.js';

it('looks again only at the domains that changed', async () => {
  const catalog = new CatalogStore();
  const tally = new ServerTally(catalog);
  const endpoint = 'https://mcp.example';
  const published: any = { hosts: [], manifest: { entries: [{ kind: 'server', name: 's', endpoint }] } };
  const domains = Array.from({ length: 2500 }, (_, index) => ({
    orgId: `team-${index}`,
    grantedHosts: [],
    requiresCertificate: false,
    published,
  }));
  catalog.replace([], domains);
  const all = { unknown: 2500, up: 0, down: 0, blocked: 0 };
  expect(await Promise.all([tally.count(), tally.count()])).toEqual([all, all]);

  const looks = vi.spyOn(catalog, 'probedServersOf');
  catalog.observe('team-7', 's', { endpoint, status: 'up' } as any);
  catalog.replace(['team-8'], []);
  expect(await tally.count()).toEqual({ ...all, unknown: 2498, up: 1 });
  expect(looks.mock.calls).toEqual([['team-7'], ['team-8']]);
});
