import { type Kind, KIND_ROWS, SECTIONS } from '../model/kinds.js';
import type { Entry } from '../model/manifest.js';
import { prefixOf } from '../model/references.js';
import { fold } from './spelling.js';

/** The fields of an entry that say which list it is in. */
export type ListKind = { kind: Kind } | { kind: 'other'; section: string };

/** Kinds that forks of the format use. Any other name works too, if what it holds looks like entries. */
export const OTHER_SECTIONS = [
  'commands',
  'experts',
  'extensions',
  'guardrails',
  'hooks',
  'mcps',
  'plugins',
  'rules',
  'scripts',
  'standards',
  'themes',
  'workflows',
];

const KIND_ORDER: Entry['kind'][] = [...KIND_ROWS.map(({ kind }) => kind), 'other'];
const KIND_BY_PREFIX = new Map(KIND_ROWS.map(({ kind, section }) => [fold(prefixOf(section)), kind]));

/** The kind that a list holds. `Skills`, `skill` and `mcpServers` are read as the kinds of `KINDS`. */
export function kindOf(section: string): ListKind {
  const prefix = prefixOf(section);
  const kind = KIND_BY_PREFIX.get(prefix.replaceAll('-', ''));
  return kind ? { kind } : { kind: 'other', section: prefix === 'mcp' ? 'mcps' : section };
}

/** The reverse of `kindOf`. */
export function sectionOf(list: ListKind): string {
  return list.kind === 'other' ? list.section : SECTIONS[list.kind];
}

export function isKnownSection(section: string): boolean {
  const kind = kindOf(section);
  return kind.kind !== 'other' || OTHER_SECTIONS.includes(kind.section);
}

/** The list for a flat catalogue's singular `type`. */
export function pluralOf(type: string): string {
  const lower = type.toLowerCase();
  return lower.endsWith('s') ? lower : `${lower.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

/** The order of `KINDS`, then other lists by name, so that the order of the file's keys does not matter. */
export function compareKinds(a: Entry, b: Entry): number {
  if (a.kind === 'other' && b.kind === 'other') return Number(a.section > b.section) - Number(a.section < b.section);
  return KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind);
}
