import type { Deprecation, Described } from '../model/manifest.js';
import { child, flagOf, isNull, itemsOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import type { Report } from '../report.js';
import { hasHomePath } from './addresses.js';
import { readFields, readValue } from './fields.js';
import { deprecationFields, describedFields } from './schema.js';
import { nearMissCheck } from './unknown-keys.js';

/** The keys that entries and tools share. */
export const COMMON_KEYS = ['name', ...Object.keys(describedFields), 'deprecated'];

const checkDeprecationKeys = nearMissCheck({
  ours: Object.keys(deprecationFields),
  synonyms: { replaced_by: 'replacement' },
});

export function readDescribed(body: MapNode, report: Report): Omit<Described, 'name'> {
  return {
    ...readFields(body, describedFields, report),
    deprecated: readDeprecation(child(body, 'deprecated'), report),
  };
}

/** Warns of home paths and misplaced restrictions in prose, which is published unchanged. */
export function checkProse(body: MapNode, report: Report): void {
  for (const node of [...itemsOf(child(body, 'description')), ...itemsOf(child(body, 'examples'))]) {
    if (node.type !== 'scalar') continue;
    if (hasHomePath(node.text)) {
      const message = 'This text holds a home path with a user name, and is published as written.';
      report.warn(node.at, { code: 'home_path', message, fix: 'Remove the path, or start it with "~".' });
    }
    if (/^ *(?:visibility: *(?:internal|restricted|private) *$|visible_to:)/im.test(node.text)) {
      const message = 'A line of this text reads like a restriction, but hides nothing.';
      report.warn(node.at, { code: 'ignored_restriction', message, fix: 'If it is meant as a key, indent it less.' });
    }
  }
}

/** A map, a bare `true`, or just the reason. */
function readDeprecation(node: Node | undefined, report: Report): Deprecation | undefined {
  if (node === undefined || isNull(node)) return undefined;
  if (node.type === 'map') {
    checkDeprecationKeys(node, report);
    return readFields(node, deprecationFields, report);
  }
  const flag = flagOf(node);
  if (flag !== undefined) return flag ? {} : undefined;
  const reason = readValue(node, 'deprecated', deprecationFields.reason, report);
  return reason?.trim() ? { reason } : undefined;
}
