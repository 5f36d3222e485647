import type { Guarded, Visibility, VisibleTo } from '../model/manifest.js';
import { child, isNull } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import { readFields, readValue, wrongShape } from './fields.js';
import { checkOwnKeys, nestedRestrictions } from './ignored-restrictions.js';
import { visibility, visibleToFields } from './schema.js';

const VISIBLE_TO_FIX = 'Write "visible_to: { scopes: […], groups: […] }".';

/** A level, with the audience that applies if the level is `restricted`. */
export interface Access {
  level: Visibility;
  audience?: VisibleTo;
}

/** What the top level sets for every entry. */
export function readDefaultAccess(root: MapNode, override: Visibility | undefined, report: Report): Access {
  const { level, audience } = readStated(root, report);
  return { level: override ?? level ?? (audience ? 'restricted' : 'internal'), audience };
}

/** The access of an entry or a tool. `stated` is false when it only inherits. */
export function readAccess(map: MapNode, inherited: Access, report: Report): Access & { stated: boolean } {
  const own = readStated(map, report);
  const visibleTo = map.fields.get('visible_to');
  if (visibleTo && !isNull(visibleTo.node) && own.level !== undefined && own.level !== 'restricted') {
    report.error(visibleTo.at, {
      code: 'visibility_conflict',
      message: `"visible_to" has no effect when the visibility is ${own.level}.`,
      fix: 'Write "visibility: restricted", or remove "visible_to".',
    });
  }
  const level = own.level ?? (own.audience && inherited.level !== 'private' ? 'restricted' : inherited.level);

  checkOwnKeys(map, level, report);
  for (const [key, { node }] of map.fields) {
    for (const { at, problem } of nestedRestrictions(key, node, level)) report.error(at, problem);
  }
  return { level, audience: own.audience ?? inherited.audience, stated: (own.level ?? own.audience) !== undefined };
}

/** The model has no private level. The caller drops private things once references to them are resolved. */
export function toGuard({ level, audience }: Access): Guarded {
  if (level === 'restricted') return { visibility: level, visible_to: audience ?? { scopes: [], groups: [] } };
  return { visibility: level === 'private' ? 'internal' : level };
}

function readStated(map: MapNode, report: Report): Partial<Access> {
  const [level, audience] = [child(map, 'visibility'), child(map, 'visible_to')];
  // An empty `visibility` is an error and not the default: it is what an unset template variable leaves behind.
  return {
    level: level && readValue(level, 'visibility', visibility, report),
    audience: audience && readAudience(audience, report),
  };
}

function readAudience(node: Node, report: Report): VisibleTo {
  if (node.type !== 'map') {
    if (!isNull(node))
      report.error(node.at, wrongShape('visible_to', 'must be a map of scopes and groups', VISIBLE_TO_FIX));
    return { scopes: [], groups: [] };
  }
  for (const [key, { at }] of node.fields) {
    if (Object.hasOwn(visibleToFields, key)) continue;
    const message = `"visible_to" takes "scopes" and "groups", not ${quote(key)}.`;
    report.error(at, { code: 'misspelt_visibility', message, fix: VISIBLE_TO_FIX });
  }
  const { scopes = [], groups = [] } = readFields(node, visibleToFields, report);
  return { scopes, groups };
}
