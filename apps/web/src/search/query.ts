/** Each is a parameter of the page's address, a filter of the query syntax, and a facet. */
export const FILTERS = [
  { name: 'kind', label: 'Kind' },
  { name: 'org', label: 'Team' },
  { name: 'status', label: 'Status' },
  { name: 'auth', label: 'Access' },
  { name: 'tag', label: 'Tag' },
] as const;

/** The registry's query for what was typed and chosen. Filters go first, where an unclosed quote cannot swallow them. */
export function queryOf(values: Record<string, string | undefined>): string {
  const filters = FILTERS.flatMap(({ name }) => (values[name] ? `${name}:"${values[name].replaceAll('"', ' ')}"` : []));
  return [...filters, values.q ?? ''].join(' ').trim();
}
