import type { GlossaryTerm } from '../model/profile.js';
import { isEmpty, itemsOf, textNode } from '../read/node.js';
import type { Field, MapNode, Node } from '../read/node.js';
import type { Report } from '../report.js';
import { readFields, wrongShape } from './fields.js';
import { blockOf, lenient } from './lenient.js';
import { glossaryFields } from './profile-schema.js';
import { nearMissCheck } from './unknown-keys.js';

const MAX_TERMS = 1000;
const FIX = 'Write a list such as "- { term: allowlist, avoid: [whitelist] }".';

const checkKeys = nearMissCheck({ ours: Object.keys(glossaryFields), synonyms: { description: 'definition' } });

/** Reads a list of terms, or a map by term. */
export function readGlossary(node: Node | undefined, report: Report): GlossaryTerm[] | undefined {
  if (node === undefined || isEmpty(node)) return undefined;
  const ignored = lenient(report);
  if (node.type === 'scalar') {
    ignored.error(node.at, wrongShape('glossary', 'must be a list or a map', FIX));
    return undefined;
  }
  const byTerm = node.type === 'map' ? blockOf('glossary', node, 'term', report)?.fields : undefined;
  const items = node.type === 'list' ? itemsOf(node) : [...(byTerm ?? [])].map(asItem);
  if (items.length > MAX_TERMS) {
    const problem = wrongShape('glossary', 'has over 1,000 terms', 'Keep those that writers get wrong.');
    lenient(report, 'The rest are ignored.').error(items[MAX_TERMS]!.at, problem);
  }

  const terms = items.slice(0, MAX_TERMS).flatMap((item) => {
    const block = blockOf('glossary', item, 'term', report);
    if (!block) return [];
    checkKeys(block, report);
    if (!block.fields.has('term')) ignored.error(item.at, wrongShape('glossary', 'has an item with no "term"', FIX));
    const { term, ...rest } = readFields(block, glossaryFields, ignored);
    return term === undefined ? [] : { term, ...rest };
  });
  return terms.length > 0 ? terms : undefined;
}

/** Under a term, a text is its definition and a list holds the words to avoid. */
function asItem([term, { at, node }]: [string, Field]): MapNode {
  const key = node.type === 'list' ? 'avoid' : 'definition';
  const fields = new Map(node.type === 'map' ? node.fields : [[key, { at, node }]]);
  return { type: 'map', at, fields: fields.set('term', { at, node: textNode(term, at) }) };
}
