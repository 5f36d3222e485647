import type { CatalogEntry } from '#formats';
import { valuesOf } from './entry-filter.js';
import type { ArdFacets, FacetRequest } from './schemas.js';

export function facetsOf(entries: CatalogEntry[], requests: FacetRequest[]): ArdFacets {
  const facets = requests.map(({ field, limit, minCount }) => {
    const counts = new Map<string, number>();
    for (const entry of entries)
      for (const value of valuesOf(entry, field)) counts.set(value, (counts.get(value) ?? 0) + 1);
    const all = [...counts]
      .map(([value, count]) => ({ value, count }))
      .filter(({ count }) => count >= minCount)
      .toSorted((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1));
    const otherCount = all.slice(limit).reduce((sum, { count }) => sum + count, 0);
    return [field, { buckets: all.slice(0, limit), otherCount }] as const;
  });
  return { resultType: 'facets', facets: Object.fromEntries(facets) };
}
