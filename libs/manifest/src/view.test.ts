import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ANONYMOUS, audienceOf, compile, viewFor } from './index.js';

function domainOf(source: object) {
  const result = compile(JSON.stringify({ org_id: 'team', ...source }));
  if (!result.ok) throw new Error(JSON.stringify(result.faults));
  return { manifest: result.manifest, hosts: [] };
}

it('shows a hidden entry exactly as it shows a missing one', () => {
  const open = { name: 'open', requires: ['skill:secret'], deprecated: { replacement: 'skill:secret' } };
  const hidden = domainOf({ visibility: 'public', skills: [open, { name: 'secret', visibility: 'internal' }] });
  const missing = domainOf({ visibility: 'public', skills: [open] });
  expect(viewFor(ANONYMOUS, hidden)).toEqual(viewFor(ANONYMOUS, missing));
  expect(JSON.stringify(viewFor(ANONYMOUS, hidden))).not.toContain('secret');
});

it('hides a tool that is narrower than its server, and what names it', () => {
  const tools = [
    { name: 'old', deprecated: { replacement: 'secret' } },
    { name: 'secret', visibility: 'internal' },
  ];
  const server = { tools, search: { tool: 'secret', query_arg: 'q' } };
  const domain = domainOf({ visibility: 'public', mcp_servers: { server } });
  expect(JSON.stringify(viewFor(ANONYMOUS, domain))).not.toContain('secret');
  expect(JSON.stringify(viewFor({ id: 'a', scopes: ['catalog:read'], groups: [] }, domain))).toContain('secret');
});

it('gives two callers the same audience only if they get the same view', () => {
  const names = fc.subarray(['a', 'b', 'c']);
  const guard = fc.oneof(
    fc.record({ visibility: fc.constantFrom('public', 'internal', 'restricted') }),
    fc.record({ visible_to: fc.record({ scopes: names, groups: names }) }),
  );
  const caller = fc.record({
    id: fc.constant('someone'),
    scopes: fc.subarray(['a', 'b', 'c', 'catalog:read', 'publish:team', 'publish:other']),
    groups: names,
  });
  const servers = fc.array(fc.tuple(guard, guard), { maxLength: 4 });
  fc.assert(
    fc.property(servers, fc.array(caller, { minLength: 12, maxLength: 12 }), (guards, callers) => {
      const mcp_servers = guards.map(([own, tool], n) => ({ name: `s${n}`, ...own, tools: [{ name: 't', ...tool }] }));
      const domain = domainOf({ mcp_servers });
      const views = new Map([[audienceOf(ANONYMOUS, domain), viewFor(ANONYMOUS, domain)]]);
      for (const each of callers) {
        const audience = audienceOf(each, domain);
        if (!views.has(audience)) views.set(audience, viewFor(each, domain));
        expect(viewFor(each, domain)).toEqual(views.get(audience));
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
