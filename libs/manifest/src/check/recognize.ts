import { child, childrenOf, isEmpty, textOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import { isKnownSection, kindOf } from './kinds.js';

export const WRAPPERS = ['library', 'agentic-library'];

const LOCATION_KEYS = ['source', 'path', 'file', 'spec', 'endpoint'];
const ENTRY_KEYS = [...LOCATION_KEYS, 'description', 'requires', 'visibility'];

/** Many unrelated projects have a `library.yaml`. A key counts as ours only if it holds what we would expect. */
export function isManifest(root: MapNode): boolean {
  if (root.fields.has('visibility') && (root.fields.has('hosts') || root.fields.has('host'))) return true;
  return [...root.fields].some(([key, { node }]) => {
    if (['org_id', 'supported_protocols', 'default_dirs'].includes(key)) return true;
    if (WRAPPERS.includes(key)) return isWrapper(node);
    if (key === 'catalog') return isFlatCatalog(node);
    if (kindOf(key).kind === 'server') return true;
    if (['skills', 'agents', 'prompts'].includes(key))
      return isEmpty(node) || holdsAny(node, ENTRY_KEYS) || hasOnlyNames(node);
    return isKnownSection(key) && holdsAny(node, LOCATION_KEYS);
  });
}

/** For a key that names no known kind: whether it holds entries, as opposed to settings or anchors. */
export function looksLikeEntries(node: Node): boolean {
  if (node.type === 'list') return holdsAny(node, ['name']);
  const values = childrenOf(node);
  const isAnchorHolder = [[node], values].some((nodes) => nodes.every((each) => each.type === 'map' && each.anchored));
  return !isAnchorHolder && holdsAny(node, ENTRY_KEYS);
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
