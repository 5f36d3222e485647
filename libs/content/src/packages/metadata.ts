import type { Package } from '#manifest';
import { lineOf, mapOf, withoutEmpty } from '../data/values.js';
import { rangeOf } from './ranges.js';

export type Dependency = Package['dependencies'][number];

/** What a metadata file says, before its values are checked. */
export interface Metadata extends Partial<
  Record<'name' | 'description' | 'version' | 'license' | 'keywords', unknown>
> {
  dependencies: Dependency[];
}

export function dependency(name: unknown, range: unknown, scope: Dependency['scope']): Dependency[] {
  const text = lineOf(name);
  if (text === undefined || !/^[@\w][\w.~/@+-]*$/.test(text)) return [];
  return [{ name: text, ...withoutEmpty({ range: rangeOf(lineOf(range)) }), scope }];
}

/** From a map by name, whose values are ranges or, in Cargo and Poetry, tables. */
export function dependenciesIn(table: unknown, scope: Dependency['scope']): Dependency[] {
  return Object.entries(mapOf(table)).flatMap(([name, value]) => {
    const details = mapOf(value);
    const own = scope === 'runtime' && details.optional === true ? 'optional' : scope;
    return dependency(details.package ?? name, details.version ?? value, own);
  });
}
