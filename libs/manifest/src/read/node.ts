/** A parsed value with its aliases and merge keys resolved. */
export type Node = ScalarNode | ListNode | MapNode;

interface Located {
  /** The offset in the file. */
  at: number;
  /** An alias points at it, so it may be here only to be used elsewhere. */
  aliased?: boolean;
}

export interface ScalarNode extends Located {
  type: 'scalar';
  /** As spelt in the file, so `1.10` stays "1.10". */
  text: string;
  value: string | number | boolean | null;
}

export interface ListNode extends Located {
  type: 'list';
  items: Node[];
}

export interface MapNode extends Located {
  type: 'map';
  fields: Map<string, Field>;
}

export interface Field {
  /** The offset of the key. */
  at: number;
  node: Node;
}

export function isNull(node: Node): boolean {
  return node.type === 'scalar' && node.value === null;
}

/** Null and not spelt out. The word `null` can be a name; these cannot. */
export function isBlank(node: Node): boolean {
  return node.type === 'scalar' && node.value === null && (node.text === '' || node.text === '~');
}

export function isEmpty(node: Node): boolean {
  return isNull(node) || (node.type !== 'scalar' && childrenOf(node).length === 0);
}

export function child(node: Node | undefined, key: string): Node | undefined {
  return node?.type === 'map' ? node.fields.get(key)?.node : undefined;
}

export function childrenOf(node: Node | undefined): Node[] {
  if (node?.type === 'map') return Array.from(node.fields.values(), (field) => field.node);
  return node?.type === 'list' ? node.items : [];
}

/** A list's items, where one value stands for a list of one and null for an empty list. */
export function itemsOf(node: Node | undefined): Node[] {
  if (node === undefined || isNull(node)) return [];
  return node.type === 'list' ? node.items.filter((item) => !isBlank(item)) : [node];
}

export function textOf(node: Node | undefined): string | undefined {
  return node?.type === 'scalar' && node.value !== null ? node.text.trim() : undefined;
}

/** Includes the words that YAML 1.1 reads as booleans. */
export function flagOf(node: Node): boolean | undefined {
  const text = textOf(node) ?? '';
  if (/^(?:true|yes|on)$/i.test(text)) return true;
  return /^(?:false|no|off)$/i.test(text) ? false : undefined;
}

export function textNode(text: string, at: number): ScalarNode {
  return { type: 'scalar', at, text, value: text };
}
