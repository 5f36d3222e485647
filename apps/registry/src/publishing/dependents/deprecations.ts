import { type Manifest, referenceOf } from '#manifest';
import type { NewChange } from '../../state/change-log/change.js';

export type Deprecated = { reference: string; tool?: string };

/**
 * The changes for what is deprecated in `after` and was not in `before`. Each reader gets the reason from their own
 * view.
 */
export function newDeprecations(before: Manifest | undefined, after: Manifest): NewChange[] {
  const known = new Set(before && deprecatedIn(before).map((item) => JSON.stringify(item)));
  return deprecatedIn(after)
    .filter((item) => !known.has(JSON.stringify(item)))
    .map((data) => ({ type: 'entry.deprecated', subject: after.org_id, data, audited: false }));
}

function deprecatedIn({ entries }: Manifest): Deprecated[] {
  return entries.flatMap((entry) => {
    const reference = referenceOf(entry);
    const tools = entry.kind === 'server' ? (entry.tools ?? []).filter((tool) => tool.deprecated) : [];
    return [...(entry.deprecated ? [{ reference }] : []), ...tools.map(({ name }) => ({ reference, tool: name }))];
  });
}
