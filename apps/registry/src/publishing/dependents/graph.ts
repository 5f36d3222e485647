export type Successors<Node> = (node: Node) => readonly Node[];

interface Visit<Node> {
  node: Node;
  order: number;
  /** Tarjan's low-link: the earliest open visit that can be reached from this one. */
  lowest: number;
  next: readonly Node[];
  taken: number;
  isOpen: boolean;
}

/**
 * The groups of two or more nodes that all reach each other, among those that `starts` reach.
 * Tarjan's algorithm, with a stack of its own, since a chain can be longer than the call stack.
 */
export function stronglyConnectedComponents<Node>(starts: Iterable<Node>, successors: Successors<Node>): Node[][] {
  const visits = new Map<Node, Visit<Node>>();
  const path: Visit<Node>[] = [];
  const open: Visit<Node>[] = [];
  const components: Node[][] = [];
  const enter = (node: Node): void => {
    const visit = { node, order: visits.size, lowest: visits.size, next: successors(node), taken: 0, isOpen: true };
    visits.set(node, visit);
    path.push(visit);
    open.push(visit);
  };

  for (const start of starts) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.taken < visit.next.length) {
        const node = visit.next[visit.taken++]!;
        const known = visits.get(node);
        if (!known) enter(node);
        else if (known.isOpen) visit.lowest = Math.min(visit.lowest, known.order);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest < visit.order) continue;
      const members = open.splice(open.lastIndexOf(visit));
      for (const member of members) member.isOpen = false;
      if (members.length > 1) components.push(members.map(({ node }) => node));
    }
  }
  return components;
}

/** A shortest path between two nodes of a component, with both ends. */
export function shortestPath<Node>(
  component: ReadonlySet<Node>,
  from: Node,
  to: Node,
  successors: Successors<Node>,
): Node[] {
  const cameFrom = new Map<Node, Node | undefined>([[from, undefined]]);
  // A map's iterator also yields what is added on the way, so it serves as the queue.
  for (const node of cameFrom.keys()) {
    if (node === to) break;
    for (const next of successors(node)) if (component.has(next) && !cameFrom.has(next)) cameFrom.set(next, node);
  }
  const way: Node[] = [];
  for (let node: Node | undefined = to; node !== undefined; node = cameFrom.get(node)) way.push(node);
  return way.toReversed();
}
