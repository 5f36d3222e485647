import { STOCK_SECTIONS } from '../model/kinds.js';
import { child, childrenOf, isEmpty, textOf } from './node.js';
import type { MapNode, Node } from './node.js';
import { isKnownSection, kindOf } from './section-names.js';

export const WRAPPERS = ['library', 'agentic-library'];

const LOCATION_KEYS = ['source', 'path', 'file', 'spec', 'endpoint'];
const ENTRY_KEYS = [...LOCATION_KEYS, 'description', 'requires', 'visibility'];

/** Many unrelated projects have a `library.yaml`. A key counts as ours only if it holds what we would expect. */
export function isManifest(root: MapNode): boolean {
  const keys = [...root.fields.keys()];
  if (keys.includes('visibility') && keys.some((key) => /^hosts?$/.test(key) || isKnownSection(key))) return true;
  return [...root.fields].some(([key, { node }]) => {
    if (['org_id', 'supported_protocols', 'default_dirs'].includes(key)) return true;
    if (WRAPPERS.includes(key)) return isWrapper(node);
    if (key === 'catalog') return isFlatCatalog(node);
    if (kindOf(key).kind === 'server') return true;
    if (STOCK_SECTIONS.includes(key))
      return isEmpty(node) || holdsAny(node, [...ENTRY_KEYS, 'a2a', 'deprecated']) || hasOnlyNames(node);
    return isKnownSection(key) && holdsAny(node, LOCATION_KEYS);
  });
}

/** For a key that names no known kind: whether it holds entries, as opposed to settings. */
export function looksLikeEntries(node: Node): boolean {
  return holdsAny(node, node.type === 'list' ? ['name'] : ENTRY_KEYS);
}

/** Whether a value is only there for aliases to point at. */
export function holdsOnlyAnchors(node: Node): boolean {
  return node.aliased === true || childrenOf(node).every((item) => item.aliased);
}

function isWrapper(node: Node): boolean {
  if (node.type !== 'map') return isEmpty(node) || isFlatCatalog(node);
  const isSection = (key: string, value: Node): boolean =>
    isKnownSection(key) ? isEmpty(value) || value.type !== 'scalar' : holdsAny(value, ENTRY_KEYS);
  return isEmpty(node) || [...node.fields].some(([key, field]) => isSection(key, field.node));
}

function isFlatCatalog(node: Node): boolean {
  if (node.type === 'scalar') return false;
  const isOurs = (item: Node): boolean => isKnownSection(`${textOf(child(item, 'type'))}s`) || !!child(item, 'source');
  return isEmpty(node) || childrenOf(node).some((item) => child(item, 'type') && isOurs(item));
}

function hasOnlyNames(node: Node): boolean {
  return childrenOf(node).some((item) => item.type === 'map' && item.fields.size === 1 && item.fields.has('name'));
}

function holdsAny(node: Node, keys: string[]): boolean {
  return childrenOf(node).some((item) => keys.some((key) => child(item, key) !== undefined));
}
