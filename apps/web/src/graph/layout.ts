import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { Edge } from './selection.js';

export interface Drawing {
  width: number;
  height: number;
  boxes: { team: string; label: string; x: number; y: number; width: number; height: number }[];
  arrows: (Edge & { path: string })[];
}

/** The labels are in a fixed-width font, so their size is known without measuring. */
const CHARACTER_WIDTH = 8;
const MAX_LABEL = 28;
const BOX_HEIGHT = 36;

/** Each team stands to the left of those that it needs. */
export function layOut(edges: Edge[]): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 18, ranksep: 80, marginx: 8, marginy: 8 });
  const teams = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  // By number, because the layout keeps nodes in plain objects, and a team may be called `constructor`.
  const idOf = (team: string): string => `n${teams.indexOf(team)}`;
  for (const team of teams) {
    graph.setNode(idOf(team), { width: labelOf(team).length * CHARACTER_WIDTH + 28, height: BOX_HEIGHT });
  }
  for (const { from, to } of edges) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes: teams.map((team) => ({ x: 0, y: 0, ...graph.node(idOf(team)), team, label: labelOf(team) })),
    arrows: edges.map((edge) => ({ ...edge, path: curveThrough(graph.edge(idOf(edge.from), idOf(edge.to)).points!) })),
  };
}

function labelOf(team: string): string {
  return team.length > MAX_LABEL ? `${team.slice(0, MAX_LABEL - 1)}…` : team;
}

/** Rounds each corner, by steering from the middle of one stretch to the middle of the next. */
function curveThrough([first, ...rest]: Point[]): string {
  const bends = rest.slice(0, -1).map(({ x, y }, index) => {
    const next = rest[index + 1]!;
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  return `M${first!.x},${first!.y} ${bends.join(' ')} L${rest.at(-1)!.x},${rest.at(-1)!.y}`;
}
