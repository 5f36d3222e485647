import { child, childrenOf, isNull, itemsOf, textNode, textOf } from '../read/node.js';
import type { MapNode, Node, ScalarNode } from '../read/node.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import { isPathOrUrl, lastSegment } from './addresses.js';
import { readValue } from './fields.js';
import { guardKeyLike, isRestriction, misplacedRestriction } from './ignored-restrictions.js';
import { name as nameRule } from './schema.js';

/** One entry or tool, whichever way its collection was written. */
export interface Member {
  name?: Node;
  body: MapNode;
}

/** Reads a list of maps, a list of names, a map by name, or one of those items by itself. */
export function membersOf(node: Node, report: Report): Member[] {
  const isByName = node.type === 'map' && textOf(child(node, 'name') ?? child(node, 'path')) === undefined;
  return isByName ? fromMap(node, report) : itemsOf(node).flatMap((item) => fromItem(item, report));
}

export function readName({ name, body }: Member, report: Report): string | undefined {
  if (name) return readValue(name, 'name', nameRule, report);
  report.error(body.at, {
    code: 'name_missing',
    message: 'This entry has no name.',
    fix: 'Add "name", or remove the dash if these keys belong to the entry above.',
  });
  return undefined;
}

/** A name taken from the end of a path, so that the rest of the path is not published. */
export function nameFromPath(path: Node | undefined): ScalarNode | undefined {
  const segment = lastSegment(textOf(path) ?? '');
  return path && segment !== undefined ? textNode(segment, path.at) : undefined;
}

function fromItem(item: Node, report: Report): Member[] {
  if (item.type === 'map') return [{ name: child(item, 'name'), body: item }];
  if (item.type === 'list') {
    report.error(item.at, {
      code: 'invalid_entry',
      message: 'An entry cannot be a list.',
      fix: 'Remove the extra dash or brackets.',
    });
    return [];
  }
  const body = emptyMap(item.at);
  if (!isPathOrUrl(item.text)) return [{ name: item, body }];
  body.fields.set('source', { at: item.at, node: item });
  return [{ name: nameFromPath(item), body }];
}

function fromMap(map: MapNode, report: Report): Member[] {
  return [...map.fields].flatMap(([key, { at, node }]): Member[] => {
    if (isStrayRestriction(key, node)) {
      report.error(at, misplacedRestriction(key));
      return [];
    }
    if (node.type !== 'map' && !isNull(node)) {
      const fix = 'Write its keys under it, such as "description", or indent it under the entry that it belongs to.';
      report.error(at, { code: 'invalid_entry', message: `The entry ${quote(key)} must be a map.`, fix });
      return [];
    }
    const inner = child(node, 'name');
    if (inner && (textOf(inner) ?? key) !== key) {
      const message = 'This "name" is ignored, because the entry is named by its key.';
      report.warn(inner.at, { code: 'name_ignored', message, fix: 'Remove it, or make the two the same.' });
    }
    return [{ name: textNode(key, at), body: node.type === 'map' ? node : emptyMap(at) }];
  });
}

/** An entry may really be called `visibility` or `private`, but then it holds an entry's keys. */
function isStrayRestriction(key: string, node: Node): boolean {
  if (isNull(node)) return guardKeyLike(key) !== undefined;
  if (node.type !== 'map') return isRestriction(key, node);
  const isAudience = [...node.fields.keys()].every((inner) => /^(?:scope|group)s?$/.test(inner));
  const isGroupOfEntries =
    node.fields.size > 0 && childrenOf(node).every((value) => child(value, 'description') ?? child(value, 'endpoint'));
  return (guardKeyLike(key) === 'visible_to' && isAudience) || (isGroupOfEntries && isRestriction(key, node));
}

function emptyMap(at: number): MapNode {
  return { type: 'map', at, fields: new Map() };
}
