import fc from 'fast-check';
import { expect, it } from 'vitest';
import { accepted } from '../../../../test/support/manifest/compiled.js';
import { ANONYMOUS, type Caller, type Observation, observe, probedServers, viewFor } from '../index.js';

const READER = { id: 'reader', scopes: ['catalog:read'], groups: [] };
const OWNER = { id: 'owner', scopes: ['publish:team'], groups: [] };
const APPSEC = { visible_to: { groups: ['appsec'] } };

function toolsNamed(names: string[], guarded?: true) {
  const tool = fc.record({
    name: fc.constantFrom(...names),
    description: fc.constantFrom('One.', 'Two.'),
    input_schema: fc.record({ required: fc.subarray(['x', 'y']) }),
    annotations: fc.record({ destructiveHint: fc.boolean() }, { requiredKeys: [] }),
    guarded: fc.constant(guarded),
  });
  return fc.uniqueArray(tool, { selector: ({ name }) => name });
}

const outcome = fc.record({
  status: fc.constantFrom('up', 'down', 'blocked'),
  protocol: fc.constantFrom('2025-06-18', '2026-07-28'),
  open: fc.boolean(),
});

/** One probe of each server: what everyone may know of it, and what is hidden. */
const round = fc.record({
  shown: fc.record({ outcome, tools: toolsNamed(['a', 'b']) }),
  hidden: fc.record({ outcome, tools: toolsNamed(['secret', 'undeclared']), guarded: toolsNamed(['g', 'h'], true) }),
});

type Round = typeof round extends fc.Arbitrary<infer T> ? T : never;

function viewAfter(caller: Caller, pin: boolean, rounds: Round[], withHidden: boolean) {
  const keys = { endpoint: 'https://s.test', auth_required: ['oauth2'], pin };
  const mcp_servers = {
    declaring: { ...keys, tools: ['a', 'b', { name: 'secret', ...APPSEC }] },
    harvested: keys,
    hidden: { ...keys, ...APPSEC },
  };
  const { manifest } = accepted(JSON.stringify({ visibility: 'public', mcp_servers }));
  const observations = new Map<string, Observation>();
  for (const { shown, hidden } of rounds) {
    for (const server of probedServers(manifest)) {
      if (server.name === 'hidden' && !withHidden) continue;
      const guarded = caller === READER ? [] : hidden.guarded;
      const more = server.name === 'harvested' ? guarded : hidden.tools;
      const tools = withHidden ? [...shown.tools, ...more] : shown.tools;
      const offer = { digest: JSON.stringify(tools), tools, resources: [], prompts: [], invalid: [] };
      const result = { ...(server.name === 'hidden' ? hidden : shown).outcome, offer };
      const observation = observe(server, observations.get(server.name), result, new Date(0));
      observations.set(server.name, JSON.parse(JSON.stringify(observation)));
    }
  }
  return JSON.stringify(viewFor(caller, { manifest, hosts: [], observations }));
}

it('lets nothing that probes find of hidden servers and tools change a view', () => {
  fc.assert(
    fc.property(fc.boolean(), fc.array(round, { minLength: 1, maxLength: 4 }), (pin, rounds) => {
      const differs = (caller: Caller) =>
        viewAfter(caller, pin, rounds, true) !== viewAfter(caller, pin, rounds, false);
      expect([ANONYMOUS, READER, OWNER].map(differs)).toEqual([false, false, true]);
    }),
    { seed: 1, numRuns: 200 },
  );
});
