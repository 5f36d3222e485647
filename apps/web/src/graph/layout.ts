import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { Edge } from './selection.js';

type Box = Point & { width: number; height: number };

export interface Drawing {
  width: number;
  height: number;
  boxes: (Box & { domain: string; label: string })[];
  arrows: (Edge & { path: string })[];
}

/** The labels are in a fixed-width font, so their size is known without measuring. */
const CHARACTER_WIDTH = 8;
const MAX_LABEL = 28;
const BOX_HEIGHT = 36;

/** Each domain stands to the left of those that it needs. */
export function layOut(edges: Edge[]): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 18, ranksep: 80, marginx: 8, marginy: 8 });
  const domains = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  // Node ids are numbered, because the layout keeps nodes in plain objects, and a domain may be called `constructor`.
  const idOf = (domain: string): string => `n${domains.indexOf(domain)}`;
  for (const domain of domains) {
    graph.setNode(idOf(domain), { width: labelOf(domain).length * CHARACTER_WIDTH + 28, height: BOX_HEIGHT });
  }
  for (const { from, to } of edges) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes: domains.map((domain) => ({ ...(graph.node(idOf(domain)) as Box), domain, label: labelOf(domain) })),
    arrows: edges.map((edge) => {
      const [from, to] = [idOf(edge.from), idOf(edge.to)];
      const between = graph.edge(from, to).points!.slice(1, -1);
      return { ...edge, path: curve(graph.node(from) as Box, between, graph.node(to) as Box) };
    }),
  };
}

function labelOf(domain: string): string {
  return domain.length > MAX_LABEL ? `${domain.slice(0, MAX_LABEL - 1)}…` : domain;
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
