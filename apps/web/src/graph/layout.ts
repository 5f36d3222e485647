import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { Edge } from './selection.js';

type Box = Point & { width: number; height: number };

export interface Drawing {
  width: number;
  height: number;
  boxes: (Box & { team: string; label: string })[];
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
    boxes: teams.map((team) => ({ ...(graph.node(idOf(team)) as Box), team, label: labelOf(team) })),
    arrows: edges.map((edge) => {
      const [from, to] = [idOf(edge.from), idOf(edge.to)];
      const between = graph.edge(from, to).points!.slice(1, -1);
      return { ...edge, path: curve(graph.node(from) as Box, between, graph.node(to) as Box) };
    }),
  };
}

function labelOf(team: string): string {
  return team.length > MAX_LABEL ? `${team.slice(0, MAX_LABEL - 1)}…` : team;
}

/** From the side of one box to the side of the other, level at each point, so that it passes behind no box. */
function curve(from: Box, between: Point[], to: Box): string {
  const direction = Math.sign(to.x - from.x);
  let last: Point = { x: from.x + (direction * from.width) / 2, y: from.y };
  let path = `M${last.x},${last.y}`;
  // Between neighbouring columns the one point would only add a bend.
  for (const point of [...(between.length > 1 ? between : []), { x: to.x - (direction * to.width) / 2, y: to.y }]) {
    const middle = (last.x + point.x) / 2;
    path += ` C${middle},${last.y} ${middle},${point.y} ${point.x},${point.y}`;
    last = point;
  }
  return path;
}
