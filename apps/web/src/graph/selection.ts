import type { DependencyGraph } from '#client';

export type Edge = DependencyGraph['edges'][number];

/** Beyond these a drawing is neither quick to lay out nor readable. */
const MOST = { teams: 40, edges: 80 };

/** The edges to draw: outwards from the `focus`, or else from the most connected teams, until the drawing is full. */
export function edgesToDraw(edges: Edge[], focus?: string): Edge[] {
  const touching = new Map<string, Edge[]>();
  for (const edge of edges) {
    for (const team of [edge.from, edge.to]) (touching.get(team) ?? touching.set(team, []).get(team)!).push(edge);
  }
  const busiest = (): string[] => [...touching].toSorted(([, a], [, b]) => b.length - a.length).map(([team]) => team);

  const teams = new Set<string>();
  const chosen = new Set<Edge>();
  for (const start of focus === undefined ? busiest() : [focus]) {
    const reached = new Set(teams.has(start) ? [] : [start]);
    for (const team of reached) {
      for (const edge of touching.get(team) ?? []) {
        const added = [edge.from, edge.to].filter((end) => !teams.has(end));
        if (teams.size + added.length > MOST.teams || chosen.size >= MOST.edges) continue;
        chosen.add(edge);
        for (const end of added) {
          teams.add(end);
          reached.add(end);
        }
      }
    }
  }
  return [...chosen];
}
