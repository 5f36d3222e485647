import type { Entry } from '../ids.js';
import { kindPlural } from '../ui/words.js';

export interface Group {
  /** Its name in an address. */
  key: string;
  title: string;
  entries: Entry[];
}

/** The entries by kind, in the order that the registry gives. With a `filter`, only those that hold its text. */
export function groupsOf(entries: Entry[], filter = ''): Group[] {
  const groups = new Map<string, Group>();
  for (const entry of entries.flatMap((each) => narrowed(each, filter.trim().toLowerCase()) ?? [])) {
    const key = entry.kind === 'other' ? `other.${entry.section}` : entry.kind;
    if (!groups.has(key)) groups.set(key, { key, title: titleOf(entry), entries: [] });
    groups.get(key)!.entries.push(entry);
  }
  return [...groups.values()];
}

/** A server that matches only through some of its tools is left with those. */
function narrowed(entry: Entry, text: string): Entry | undefined {
  const matches = ({ name, description = '', tags = [] }: Pick<Entry, 'name' | 'description' | 'tags'>): boolean =>
    [name, description, ...tags].some((each) => each.toLowerCase().includes(text));
  if (!text || matches(entry)) return entry;
  if (entry.kind !== 'server') return undefined;
  const tools = entry.tools.filter(matches);
  return tools.length > 0 ? { ...entry, tools } : undefined;
}

function titleOf(entry: Entry): string {
  if (entry.kind === 'server') return 'MCP servers';
  const words = entry.kind === 'other' ? entry.section.replaceAll(/[_-]/g, ' ') : kindPlural(entry.kind);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
