import { SECTIONS } from '../model/manifest.js';
import type { Entry } from '../model/manifest.js';
import { prefixOf } from '../model/references.js';
import { fold } from './spelling.js';

export type Kind = { kind: keyof typeof SECTIONS } | { kind: 'other'; section: string };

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

const MODELLED = Object.keys(SECTIONS) as (keyof typeof SECTIONS)[];
const KIND_BY_PREFIX = new Map(MODELLED.map((kind) => [fold(prefixOf(SECTIONS[kind])), kind]));

/** The kind that a list holds. `Skills`, `skill` and `mcpServers` count as the modelled kinds. */
export function kindOf(section: string): Kind {
  const prefix = prefixOf(section);
  const kind = KIND_BY_PREFIX.get(prefix.replaceAll('-', ''));
  return kind ? { kind } : { kind: 'other', section: prefix === 'mcp' ? 'mcps' : section };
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

/** The modelled kinds first and then the others by name, so that the order of the file's keys does not matter. */
export function compareKinds(a: Entry, b: Entry): number {
  if (a.kind === 'other' && b.kind === 'other') return Number(a.section > b.section) - Number(a.section < b.section);
  const rank = ({ kind }: Entry): number => (kind === 'other' ? MODELLED.length : MODELLED.indexOf(kind));
  return rank(a) - rank(b);
}
