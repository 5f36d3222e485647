import { type Node, parseTree } from 'jsonc-parser';
import { faultInJson, invalidJson } from '../data/json.js';
import { parseYaml } from '../data/parse-yaml.js';
import { MAX_NESTING, type Path } from './values.js';

/** A parsed file. The values of YAML aliases are shared, not copied, so a walk over it must be bounded. */
export interface Source {
  value: unknown;
  /** The offset of the deepest key of the path that is written there, and a number's own spelling. */
  find(path: Path): { at: number; number?: string };
}

/** Reads JSON or YAML. Throws `Unreadable`. */
export function parseSource(text: string, isJson = false): Source {
  if (isJson || /^\s*[{[]/.test(text)) {
    try {
      return jsonSource(JSON.parse(text), text);
    } catch {
      if (isJson) throw faultInJson(text, MAX_NESTING) ?? invalidJson(0, 'it cannot be parsed');
    }
  }
  return parseYaml(text, { nesting: MAX_NESTING });
}

function jsonSource(value: unknown, text: string): Source {
  // Places are needed only for faults, so most files are parsed just once.
  let tree: { root?: Node } | undefined;
  return {
    value,
    find(path) {
      let node = (tree ??= { root: treeOf(text) }).root;
      let at = node?.offset ?? 0;
      for (const key of path) {
        const children = node?.children ?? [];
        const child = node?.type === 'array' ? children[Number(key)] : children.findLast(isNamed(key));
        at = child?.offset ?? at;
        node = child?.type === 'property' ? child.children?.[1] : child;
      }
      return { at, number: node?.type === 'number' ? text.slice(node.offset, node.offset + node.length) : undefined };
    },
  };
}

function isNamed(key: string): (property: Node) => boolean {
  return ({ children }) => children?.[0]?.value === key;
}

function treeOf(text: string): Node | undefined {
  try {
    return parseTree(text);
  } catch {
    return undefined;
  }
}
