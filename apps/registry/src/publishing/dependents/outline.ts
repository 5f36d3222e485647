import type { Requirement } from '#client/schemas';
import { type Deprecation, type Entry, type ForeignReference, parseForeignReference, referenceOf } from '#manifest';

/** An entry of any domain. */
export type Address = ForeignReference;

export interface OutlinedEntry {
  /** What the entry requires, in its own domain and in others. */
  requires: Address[];
  deprecated?: Deprecation;
  down?: { reason?: string };
}

/** The part of one view that dependency reports need. */
export interface Outline {
  contact?: string;
  /** Set for a peer's domain. */
  peer?: string;
  /** The entries by reference. */
  entries: ReadonlyMap<string, OutlinedEntry>;
  /** What it requires of other domains, by their org id. */
  foreign: ReadonlyMap<string, { entry: string; target: Address }[]>;
}

export type Outlines = (orgId: string) => Outline | undefined;

interface Source {
  org_id: string;
  contact?: string;
  origin?: { peer: string };
  entries: Entry[];
}

/** Takes a view or a manifest. */
export function outlineOf({ org_id, contact, origin, entries }: Source): Outline {
  const local = new Set(entries.map(referenceOf));
  const outlined = new Map<string, OutlinedEntry>();
  const foreign = new Map<string, { entry: string; target: Address }[]>();
  for (const entry of entries) {
    const reference = referenceOf(entry);
    const requires = (entry.requires ?? []).flatMap((text) =>
      local.has(text) ? { org_id, reference: text } : (parseForeignReference(text) ?? []),
    );
    const { status, status_reason } = entry as { status?: string; status_reason?: string };
    const deprecated = entry.deprecated && withQualifiedReplacement(entry.deprecated, org_id, local);
    outlined.set(reference, { requires, deprecated, down: status === 'down' ? { reason: status_reason } : undefined });
    for (const target of requires) {
      if (target.org_id === org_id) continue;
      if (!foreign.has(target.org_id)) foreign.set(target.org_id, []);
      foreign.get(target.org_id)!.push({ entry: reference, target });
    }
  }
  return { contact, peer: origin?.peer, entries: outlined, foreign };
}

/** A reference as another domain's `requires` writes it, such as `skill:appsec/threat-model`. */
export function qualifiedReference({ org_id, reference }: Address): string {
  return reference.replace(':', `:${org_id}/`);
}

/** Qualifies the replacement with its org id, so that another domain can require it. */
export function withQualifiedReplacement(
  { reason, replacement, date }: Deprecation,
  org_id: string,
  local: { has(reference: string): boolean },
): Deprecation {
  const isLocal = replacement !== undefined && local.has(replacement);
  return { reason, replacement: isLocal ? qualifiedReference({ org_id, reference: replacement }) : replacement, date };
}

export function requirementOf(entry: string, target: Address, outlines: Outlines): Requirement {
  const found = outlines(target.org_id)?.entries.get(target.reference);
  const state = !found ? 'missing' : found.down ? 'down' : found.deprecated ? 'deprecated' : 'ok';
  return {
    entry,
    requires: qualifiedReference(target),
    state,
    status_reason: found?.down?.reason,
    deprecated: found?.deprecated,
  };
}
