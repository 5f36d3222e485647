import { isNull } from '../read/node.js';
import type { Node } from '../read/node.js';
import type { Report } from '../report.js';
import { wrongShape } from './fields.js';
import { isStorable } from './schema.js';

export function readInputSchema(node: Node | undefined, report: Report): Record<string, unknown> | undefined {
  if (node === undefined || isNull(node)) return undefined;
  if (node.type === 'map') return toJson(node, false, report) as Record<string, unknown>;
  report.error(
    node.at,
    wrongShape('input_schema', 'must be a map', 'Write a JSON Schema, such as "{ type: object }".'),
  );
  return undefined;
}

/** Keywords are sorted so that equal schemas give equal bytes. Properties keep their order, which people read. */
function toJson(node: Node, keepOrder: boolean, report: Report): unknown {
  if (node.type === 'list') return node.items.map((item) => toJson(item, false, report));
  if (node.type === 'scalar') {
    checkJsonValue(node.value, node.at, report);
    return node.value === 0 ? 0 : node.value; // JSON has no -0.
  }
  const fields = [...node.fields];
  if (!keepOrder) fields.sort(([a], [b]) => (a < b ? -1 : 1));
  // Unlike assignment, fromEntries makes `__proto__` an ordinary key.
  return Object.fromEntries(
    fields.map(([key, field]) => {
      checkJsonValue(key, field.at, report);
      return [key, toJson(field.node, !keepOrder && key === 'properties', report)];
    }),
  );
}

function checkJsonValue(value: unknown, at: number, report: Report): void {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    report.error(
      at,
      wrongShape('input_schema', 'holds a number that JSON cannot express', 'Remove it, or put it in quotes.'),
    );
  } else if (typeof value === 'string' && !isStorable(value)) {
    const message = '"input_schema" holds a NUL character or half a surrogate pair.';
    report.error(at, { code: 'invalid_text', message, fix: 'Remove it.' });
  }
}
