import type { z } from 'zod';
import { isBlank, isNull } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import type { Problem, Report } from '../report.js';

const SHAPE_FIX = 'Check its indentation, and put text in quotes if it holds ": " or starts with "[" or "{".';

export type Errors = Pick<Report, 'error'>;
export type Shape = Record<string, z.ZodType>;
export type Values<S extends Shape> = { [K in keyof S]?: z.output<S[K]> };

/** Checks key by key, so that one bad value hides no other. Null, blank and bad values are left out. */
export function readFields<S extends Shape>(map: MapNode, shape: S, report: Errors): Values<S> {
  const values: Record<string, unknown> = {};
  for (const key in shape) {
    const node = map.fields.get(key)?.node;
    if (node === undefined || isNull(node) || (node.type === 'scalar' && node.text.trim() === '')) continue;
    const value = readValue(node, key, shape[key]!, report);
    if (value !== undefined && !(Array.isArray(value) && value.length === 0)) values[key] = value;
  }
  return values as Values<S>;
}

export function readValue<T>(node: Node, key: string, schema: z.ZodType<T>, report: Errors): T | undefined {
  const result = schema.safeParse(asWritten(node));
  if (result.success) return result.data;
  for (const issue of result.error.issues) {
    const [index] = issue.path;
    const culprit = node.type === 'list' && typeof index === 'number' ? node.items[index]! : node;
    const params = issue.code === 'custom' ? issue.params : undefined;
    report.error(culprit.at, { ...wrongShape(key, issue.message), ...params });
  }
  return undefined;
}

export function wrongShape(key: string, complaint: string, fix = SHAPE_FIX): Problem {
  return { code: 'invalid_value', message: `"${key}" ${complaint}.`, fix };
}

/** A node as the schemas take it: text or a list of texts. Anything else becomes `{}`, which they all refuse. */
function asWritten(node: Node): unknown {
  if (node.type === 'scalar') return isBlank(node) ? '' : node.text;
  const isFlat = node.type === 'list' && node.items.every((item) => item.type === 'scalar');
  return isFlat ? node.items.map(asWritten) : {};
}
