import type { DependencyGraph } from '#client';

export type Edge = DependencyGraph['edges'][number];

/** Beyond these a drawing is neither quick to lay out nor readable. */
const MOST = { domains: 40, edges: 80 };

/** The edges to draw: outwards from the `focus`, or else from the most connected domains, until the drawing is full. */
export function edgesToDraw(edges: Edge[], focus?: string): Edge[] {
  const touching = new Map<string, Edge[]>();
  for (const edge of edges) {
    for (const domain of [edge.from, edge.to])
      (touching.get(domain) ?? touching.set(domain, []).get(domain)!).push(edge);
  }
  const busiest = (): string[] =>
    [...touching].toSorted(([, a], [, b]) => b.length - a.length).map(([domain]) => domain);

  const domains = new Set<string>();
  const chosen = new Set<Edge>();
  for (const start of focus === undefined ? busiest() : [focus]) {
    const reached = new Set(domains.has(start) ? [] : [start]);
    for (const domain of reached) {
      for (const edge of touching.get(domain) ?? []) {
        const added = [edge.from, edge.to].filter((end) => !domains.has(end));
        if (domains.size + added.length > MOST.domains || chosen.size >= MOST.edges) continue;
        chosen.add(edge);
        for (const end of added) {
          domains.add(end);
          reached.add(end);
        }
      }
    }
  }
  return [...chosen];
}
