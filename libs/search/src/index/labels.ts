import type { Capability } from '#manifest';

export const FILTER_FIELDS = ['org', 'server', 'kind', 'tag', 'status', 'auth'] as const;
export type FilterField = (typeof FILTER_FIELDS)[number];

export const STATUS_LABELS: ReadonlySet<string> = new Set(['unknown', 'up', 'down', 'blocked', 'deprecated']);

/** The values under which each filter finds a capability. */
export const LABELS: Record<FilterField, (capability: Capability) => string[]> = {
  org: ({ org_id }) => [org_id],
  server: ({ server }) => (server === undefined ? [] : [server]),
  kind: ({ kind }) => [kind],
  tag: ({ tags = [] }) => tags,
  status: ({ status, deprecated }) => [...(status ? [status] : []), ...(deprecated ? ['deprecated'] : [])],
  auth: ({ auth_required }) => (auth_required?.length === 0 ? ['none'] : (auth_required ?? [])),
};

/** Marks the servers that join live search. */
export const LIVE_LABEL = 'live:';

/** Labels are kept among the terms. No word has a colon, so the two never meet. */
export function labelOf(field: string, value: string): string {
  return `${field}:${value.toLowerCase().normalize('NFKC')}`;
}

export function labelsOf(capability: Capability): string[] {
  const labels = capability.search ? [LIVE_LABEL] : [];
  for (const [field, valuesOf] of Object.entries(LABELS)) {
    for (const value of valuesOf(capability)) labels.push(labelOf(field, value));
  }
  return labels;
}
