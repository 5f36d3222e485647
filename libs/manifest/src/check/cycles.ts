import { referenceOf } from '../model/references.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import type { Draft } from './entry.js';

const MAX_STEPS_SHOWN = 6;

export interface Edge {
  to: Draft;
  at: number;
}

/** A depth-first search that keeps its own stack, since a chain can be 10,000 entries long. */
export function checkCycles(graph: Map<Draft, Edge[]>, report: Report): void {
  const finished = new Set<Draft>();
  const depthOnPath = new Map<Draft, number>();
  const path: { draft: Draft; nextEdge: number }[] = [];
  const enter = (draft: Draft): void => {
    depthOnPath.set(draft, path.length);
    path.push({ draft, nextEdge: 0 });
  };

  for (const start of graph.keys()) {
    if (!finished.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const edge = graph.get(step.draft)?.[step.nextEdge++];
      if (!edge) {
        finished.add(step.draft);
        depthOnPath.delete(step.draft);
        path.pop();
        continue;
      }
      const depth = depthOnPath.get(edge.to);
      if (depth !== undefined) {
        const names = path.slice(depth, depth + MAX_STEPS_SHOWN).map(({ draft }) => quote(referenceOf(draft.entry)));
        const route = [...names, ...(path.length - depth > MAX_STEPS_SHOWN ? ['…'] : []), names[0]].join(' → ');
        const message = `"requires" forms a cycle: ${route}.`;
        report.error(edge.at, { code: 'requires_cycle', message, fix: 'Remove one of these requirements.' });
      } else if (!finished.has(edge.to)) {
        enter(edge.to);
      }
    }
  }
}
