import type { Entry } from '../capability/ids.js';

export interface Group {
  /** Its name in an address. */
  key: string;
  title: string;
  entries: Entry[];
}

const TITLES = {
  server: 'MCP servers',
  skill: 'Skills',
  agent: 'Agents',
  prompt: 'Prompts',
  doc: 'Docs',
  api: 'APIs',
  component: 'Components',
  package: 'Packages',
};

/** The entries by kind, servers first. With a `filter`, only those that hold its text. */
export function groupsOf(entries: Entry[], filter = ''): Group[] {
  const groups = new Map<string, Group>(
    Object.entries(TITLES).map(([key, title]) => [key, { key, title, entries: [] }]),
  );
  for (const entry of entries.flatMap((each) => narrowed(each, filter.trim().toLowerCase()) ?? [])) {
    const key = entry.kind === 'other' ? `other.${entry.section}` : entry.kind;
    if (!groups.has(key)) groups.set(key, { key, title: titleOf(key), entries: [] });
    groups.get(key)!.entries.push(entry);
  }
  return [...groups.values()].filter((group) => group.entries.length > 0);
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

function titleOf(key: string): string {
  const words = key.slice('other.'.length).replaceAll(/[_-]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
