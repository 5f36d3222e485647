/** @typedef {{ from: string, to: string }} Import */

/**
 * Finds the imports that close a ring between the children of a folder, where each subfolder counts as one child.
 * dependency-cruiser's own folder rule misses a ring that enters a folder by one subfolder and leaves it by another.
 * @param {Import[]} imports between files
 * @returns {Import[]} one import for each step of a ring
 */
export function folderRings(imports) {
  /** @type {Map<string, Map<string, Import>>} */
  const graph = new Map();
  for (const each of imports) {
    const [from, to] = siblingsOf(each);
    graph.set(from, (graph.get(from) ?? new Map()).set(to, each));
  }
  return [...graph].flatMap(([from, targets]) =>
    [...targets].filter(([to]) => reachableFrom(to, graph).has(from)).map(([, example]) => example),
  );
}

/**
 * @param {Import} paths
 * @returns {[string, string]} the children of the files' nearest common folder that hold them
 */
function siblingsOf(paths) {
  const [from, to] = [paths.from.split('/'), paths.to.split('/')];
  const length = from.findIndex((name, index) => name !== to[index]) + 1;
  return [from.slice(0, length).join('/'), to.slice(0, length).join('/')];
}

/**
 * @param {string} start
 * @param {Map<string, Map<string, Import>>} graph
 * @returns {Set<string>}
 */
function reachableFrom(start, graph) {
  const found = new Set([start]);
  // A set's loop also visits what is added during it.
  for (const node of found) for (const next of graph.get(node)?.keys() ?? []) found.add(next);
  return found;
}
