import type { CatalogEntry } from '#formats';
import type { EntryFilter } from './schemas.js';

export function meets(entry: CatalogEntry, filter: EntryFilter): boolean {
  return Object.entries(filter).every(([path, wanted]) => {
    const values = valuesOf(entry, path);
    return [wanted].flat().some((value) => values.has(value));
  });
}

export function valuesOf(entry: CatalogEntry, path: string): Set<string> {
  if (path === 'publisher') return new Set([entry.identifier.split(':')[2]!]);
  let value: unknown = entry;
  for (const key of path.split('.')) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return new Set();
    value = (value as Record<string, unknown>)[key];
  }
  return new Set(value === undefined ? [] : [value].flat().map(String));
}
