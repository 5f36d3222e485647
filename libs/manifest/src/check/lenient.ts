import { isEmpty } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import { type Errors, wrongShape } from './fields.js';
import { isRestriction } from './ignored-restrictions.js';

/** For keys that other dialects use with other shapes: a value that does not fit is ignored, and fails nothing. */
export function lenient(report: Report, consequence = 'It is ignored.'): Errors {
  return { error: (at, problem) => report.warn(at, { ...problem, message: `${problem.message} ${consequence}` }) };
}

/** The map under `key`, where a text stands for a map of `mainKey` alone. Undefined if it is not to be published. */
export function blockOf(key: string, node: Node | undefined, mainKey: string, report: Report): MapNode | undefined {
  if (node === undefined || isEmpty(node)) return undefined;
  if (node.type === 'scalar') return { type: 'map', at: node.at, fields: new Map([[mainKey, { at: node.at, node }]]) };
  if (node.type === 'list') {
    lenient(report).error(node.at, wrongShape(key, 'must be text or a map', `Write "${key}: { ${mainKey}: … }".`));
    return undefined;
  }
  const [restriction, field] = [...node.fields].find(([inner, each]) => isRestriction(inner, each.node)) ?? [];
  if (!field) return node;
  report.warn(field.at, {
    code: 'ignored_restriction',
    message: `The key ${quote(restriction!)} cannot restrict this part of "${key}", so that part is not published.`,
    fix: 'Remove the key. Only entries and tools have a visibility of their own.',
  });
  return undefined;
}
