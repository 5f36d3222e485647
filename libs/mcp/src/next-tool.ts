import { type Capability, kindRow } from '#manifest';

export const NEXT_HINT = 'To open a result, give its id to the tool in its `next`.';

/**
 * The tool that opens a capability. A search result does not say whether its entry is hosted, so a skill, which
 * often is not, gets one only from get_capability and get_domain.
 */
export function nextToolFor({
  kind,
  entry,
  hosted,
}: Pick<Capability, 'kind' | 'entry' | 'hosted'>): string | undefined {
  if (entry === undefined && kindRow(kind)?.parts) return 'list_contents';
  return entry !== undefined || hosted || kind === 'package' ? 'read_content' : undefined;
}
