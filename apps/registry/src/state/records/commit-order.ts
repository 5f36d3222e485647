export interface Commit {
  id?: string;
  time?: Date;
  /** Ids of recent ancestors, possibly abbreviated. */
  ancestors: string[];
}

const SHORTEST_ABBREVIATION = 7;

/** Ancestry decides where it is known, because clocks are skewed and two commits can share a second. */
export function isOlder(incoming: Commit, live: Commit): boolean {
  if (sameCommit(incoming.id, live.id) || descendsFrom(incoming, live)) return false;
  if (descendsFrom(live, incoming)) return true;
  return incoming.time !== undefined && live.time !== undefined && incoming.time < live.time;
}

function descendsFrom(child: Commit, parent: Commit): boolean {
  return child.ancestors.some((ancestor) => sameCommit(ancestor, parent.id));
}

function sameCommit(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return a === b || (Math.min(a.length, b.length) >= SHORTEST_ABBREVIATION && (a.startsWith(b) || b.startsWith(a)));
}
