import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cyclesThrough } from './cycles.js';
import { stronglyConnectedComponents, shortestPath } from './graph.js';
import { outlineOf } from './outline.js';

const NODES = [0, 1, 2, 3, 4, 5, 6];
const graphs = fc.array(fc.subarray(NODES, { maxLength: 3 }), { minLength: 7, maxLength: 7 });

it('groups exactly the nodes that reach each other, and finds a way between them', () => {
  const property = fc.property(graphs, (graph) => {
    const successors = (node: number) => graph[node]!;
    const reach = NODES.map((start) => {
      const seen = new Set([start]);
      for (const node of seen) for (const next of successors(node)) seen.add(next);
      return seen;
    });
    const groups = NODES.map((a) => NODES.filter((b) => reach[a]!.has(b) && reach[b]!.has(a)));
    const expected = new Set(groups.filter((group) => group.length > 1).map(String));
    const components = stronglyConnectedComponents(NODES, successors);
    expect(components.map((component) => String(component.toSorted())).toSorted()).toEqual([...expected].toSorted());
    for (const component of components) {
      const way = shortestPath(new Set(component), component[0]!, component[1]!, successors);
      expect([way[0], way.at(-1)]).toEqual(component.slice(0, 2));
      expect(way.slice(1).every((node, index) => successors(way[index]!).includes(node))).toBe(true);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});

it('follows a ring that is longer than the call stack', () => {
  expect(
    stronglyConnectedComponents([0], (node) => [(node + 1) % 50_000]).map((component) => component.length),
  ).toEqual([50_000]);
});

function cyclesOf(domains: Record<string, Record<string, string[]>>) {
  return cyclesThrough(Object.keys(domains), (org_id) => {
    const entries = Object.entries(domains[org_id] ?? {}).map(([name, requires]) => ({
      kind: 'skill',
      name,
      requires,
    }));
    return outlineOf({ org_id, entries: entries as any });
  });
}

it('goes through local entries, and starts its path with a step into another domain', () => {
  expect(cyclesOf({ a: { first: ['skill:second'], second: ['skill:b/x'] }, b: { x: ['skill:a/first'] } })).toEqual([
    {
      domains: ['a', 'b'],
      entries: ['skill:a/first', 'skill:a/second', 'skill:b/x'],
      path: ['skill:a/second', 'skill:b/x', 'skill:a/first'],
    },
  ]);
});

it('takes domains that only use each other for no cycle, and lets a local name win', () => {
  expect(cyclesOf({ a: { x: ['skill:b/y'], y: [] }, b: { x: ['skill:a/y', 'skill:c/gone'], y: [] } })).toEqual([]);
  expect(cyclesOf({ a: { x: ['skill:b/x'], 'b/x': [] }, b: { x: ['skill:a/x'] } })).toEqual([]);
});
