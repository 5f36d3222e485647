import type { DependencyCycle } from '#client/schemas';
import { parseForeignReference } from '#manifest';
import { stronglyConnectedComponents, shortestPath } from './graph.js';
import { type Outlines, qualifiedReference } from './outline.js';

/** The cycles that pass through any of these domains and leave it. Each `path` starts with such a step. */
export function cyclesThrough(orgIds: readonly string[], outlines: Outlines): DependencyCycle[] {
  const steps = new Map<string, string[]>();
  for (const org_id of orgIds) {
    for (const { entry, target } of [...(outlines(org_id)?.foreign.values() ?? [])].flat()) {
      const from = qualifiedReference({ org_id, reference: entry });
      if (!steps.has(from)) steps.set(from, []);
      steps.get(from)!.push(qualifiedReference(target));
    }
  }
  const successors = (node: string): string[] => {
    const address = parseForeignReference(node);
    return (
      (address && outlines(address.org_id)?.entries.get(address.reference)?.requires.map(qualifiedReference)) ?? []
    );
  };

  const cycles = stronglyConnectedComponents(steps.keys(), successors).flatMap((members): DependencyCycle[] => {
    const entries = members.toSorted();
    const component = new Set(entries);
    for (const from of entries) {
      const to = steps.get(from)?.find((node) => component.has(node));
      if (to === undefined) continue;
      const domains = [...new Set(entries.map((node) => parseForeignReference(node)!.org_id))].toSorted();
      return [{ domains, entries, path: [from, ...shortestPath(component, to, from, successors).slice(0, -1)] }];
    }
    return [];
  });
  return cycles.toSorted((a, b) => (a.entries[0]! < b.entries[0]! ? -1 : 1));
}
