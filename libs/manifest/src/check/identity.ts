import type { Identity } from '../model/profile.js';
import { child, textOf } from '../read/node.js';
import type { MapNode } from '../read/node.js';
import type { Report } from '../report.js';
import { compact } from '../values.js';
import { readFields, type Shape, type Values } from './fields.js';
import { readGlossary } from './glossary.js';
import { blockOf, lenient } from './lenient.js';
import { identityFields, methodologyFields, securityFields } from './profile-schema.js';
import { isTopLevelSection } from './sections.js';
import { nearMissCheck } from './unknown-keys.js';

/** Reads what a team says about itself. If one of these keys holds entries, it is read as a list of them instead. */
export function readIdentity(root: MapNode, report: Report): Identity {
  const own = { ...root, fields: new Map([...root.fields].filter(([key, { node }]) => !isTopLevelSection(key, node))) };

  function readBlock<S extends Shape>(key: string, shape: S, mainKey: keyof S & string): Values<S> | undefined {
    const block = blockOf(key, child(own, key), mainKey, report);
    if (!block) return undefined;
    nearMissCheck({ ours: Object.keys(shape) })(block, report);
    const values = readFields(block, shape, lenient(report));
    return Object.keys(values).length > 0 ? values : undefined;
  }

  const isLinked = /^https?:\/\/\S+$/i.test(textOf(child(own, 'methodology')) ?? '');
  return compact({
    ...readFields(own, identityFields, lenient(report)),
    methodology: readBlock('methodology', methodologyFields, isLinked ? 'documentation' : 'description'),
    security: readBlock('security', securityFields, 'contact'),
    glossary: readGlossary(child(own, 'glossary'), report),
  });
}
