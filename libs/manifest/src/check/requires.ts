import { prefixOf } from '../model/references.js';
import { child, itemsOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import { isKnownSection } from '../read/section-names.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import { readValue } from './fields.js';
import { isRestriction, misplacedRestriction } from './ignored-restrictions.js';
import { reference } from './schema.js';

/** A reference as written, before it is resolved. */
export interface WrittenReference {
  text: string;
  at: number;
}

/** Reads `requires` and the `dependencies` of one dialect. An item is a reference, or a map from kind to names. */
export function readRequires(body: MapNode, report: Report): WrittenReference[] {
  return ['requires', 'dependencies'].flatMap((key) =>
    itemsOf(child(body, key)).flatMap((item) =>
      item.type === 'map' ? byKind(item, key, report) : readReference('', item, key, report),
    ),
  );
}

function byKind(map: MapNode, key: string, report: Report): WrittenReference[] {
  return [...map.fields].flatMap(([kind, { at, node }]) => {
    if (isKnownSection(kind) || isKnownSection(`${kind}s`)) {
      return itemsOf(node).flatMap((item) => readReference(`${prefixOf(kind)}:`, item, key, report));
    }
    if (isRestriction(kind, node)) {
      report.error(at, misplacedRestriction(kind));
    } else {
      const message = `${quote(kind)} under "${key}" is not a known kind, so it is not published.`;
      report.warn(at, { code: 'unknown_key', message, fix: 'To require an entry, write kind:name with no space.' });
    }
    return [];
  });
}

function readReference(prefix: string, node: Node, key: string, report: Report): WrittenReference[] {
  const text = readValue(node, key, reference, report);
  return text ? [{ text: `${prefix}${text}`, at: node.at }] : [];
}
