import { isOrgId } from '../names.js';
import { referencePrefix } from './kinds.js';
import type { Entry, Manifest } from './manifest.js';

/** A reference to an entry of another domain. */
export interface ForeignReference {
  org_id: string;
  /** The entry's reference inside that domain. */
  reference: string;
}

/** How `requires` names an entry, such as `mcp:terraform`. It is unique within a domain. */
export function referenceOf(entry: Entry): string {
  return `${entry.kind === 'other' ? prefixOf(entry.section) : referencePrefix(entry.kind)}:${entry.name}`;
}

/** The singular, dashed form of a list's name: `agent_bases` gives `agent-base`. */
export function prefixOf(section: string): string {
  return section
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/ies$/, 'y')
    .replace(/(?<!s)s$/, '');
}

/** Reads `kind:org_id/name`. Check the local entries first, since a local name may hold a slash too, and wins. */
export function parseForeignReference(text: string): ForeignReference | undefined {
  const [, kind, orgId, name] = /^([^:]+):([^/]+)\/(.+)$/s.exec(text) ?? [];
  return orgId !== undefined && isOrgId(orgId) ? { org_id: orgId, reference: `${kind}:${name}` } : undefined;
}

/** Everything that a manifest requires from other domains, with the entry that requires it. */
export function foreignRequirements(manifest: Manifest): { entry: Entry; target: ForeignReference }[] {
  const local = new Set(manifest.entries.map(referenceOf));
  return manifest.entries.flatMap((entry) =>
    (entry.requires ?? []).flatMap((text) => {
      const target = local.has(text) ? undefined : parseForeignReference(text);
      return target && target.org_id !== manifest.org_id ? [{ entry, target }] : [];
    }),
  );
}
