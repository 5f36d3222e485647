import { referenceOf } from '../model/references.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import type { ParsedEntry } from './entry.js';

const MAX_STEPS_SHOWN = 6;

export interface Edge {
  to: ParsedEntry;
  at: number;
}

/** A depth-first search that keeps its own stack, since a chain can be 10,000 entries long. */
export function checkCycles(graph: Map<ParsedEntry, Edge[]>, report: Report): void {
  const finished = new Set<ParsedEntry>();
  const depthOnPath = new Map<ParsedEntry, number>();
  const path: { parsed: ParsedEntry; nextEdge: number }[] = [];
  const enter = (parsed: ParsedEntry): void => {
    depthOnPath.set(parsed, path.length);
    path.push({ parsed, nextEdge: 0 });
  };

  for (const start of graph.keys()) {
    if (!finished.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const edge = graph.get(step.parsed)?.[step.nextEdge++];
      if (!edge) {
        finished.add(step.parsed);
        depthOnPath.delete(step.parsed);
        path.pop();
        continue;
      }
      const depth = depthOnPath.get(edge.to);
      if (depth !== undefined) {
        const names = path.slice(depth, depth + MAX_STEPS_SHOWN).map(({ parsed }) => quote(referenceOf(parsed.entry)));
        const route = [...names, ...(path.length - depth > MAX_STEPS_SHOWN ? ['…'] : []), names[0]].join(' → ');
        const message = `"requires" forms a cycle: ${route}.`;
        report.error(edge.at, { code: 'requires_cycle', message, fix: 'Remove one of these requirements.' });
      } else if (!finished.has(edge.to)) {
        enter(edge.to);
      }
    }
  }
}
