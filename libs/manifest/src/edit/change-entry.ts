import { KIND_ROWS, kindRow, SECTIONS } from '../model/kinds.js';
import type { Manifest } from '../model/manifest.js';
import { prefixOf } from '../model/references.js';
import { isKnownSection, kindOf, pluralOf, sectionOf } from '../read/section-names.js';
import { quote } from '../report.js';
import { EditError, type Fields, toolsIn } from './edit.js';

const PREFIXES = KIND_ROWS.map(({ prefix }) => prefix);

/** One step of a draft. Without `fields` it removes the entry, or the tool if one is named. */
export interface EntryChange {
  entry: string;
  tool?: string;
  fields?: Fields;
}

export interface Target {
  reference: string;
  section: string;
  name: string;
}

/** Reads `kind:name`. An unknown kind is refused as a typo, unless the domain already has entries of it. */
export function targetOf(text: string, live: Manifest): Target {
  const colon = text.indexOf(':');
  const [prefix, name] = [text.slice(0, Math.max(colon, 0)), text.slice(colon + 1).trim()];
  const isServer = ['mcp', 'server'].includes(prefix);
  const own = live.entries.find(
    (entry) => entry.kind === 'other' && prefixOf(entry.section) === prefix && (!isServer || entry.name === name),
  );
  const section = own ? sectionOf(own) : isServer ? SECTIONS.server : sectionOf(kindOf(pluralOf(prefix)));
  if (!prefix || !name || !(own || isKnownSection(section))) {
    throw new EditError(
      'request_invalid',
      `${quote(text)} does not name an entry. Write kind:name, where the kind is ${PREFIXES.slice(0, -1).join(', ')} or ${PREFIXES.at(-1)}. For a tool, give its server as the entry (mcp:NAME) and its own name as the tool.`,
    );
  }
  return { reference: `${kindRow(kindOf(section).kind)?.prefix ?? prefixOf(section)}:${name}`, section, name };
}

/** The entry's keys after the change, before they are compiled. */
export function changed(
  current: Fields | undefined,
  target: Target,
  { tool, fields }: EntryChange,
): Fields | undefined {
  if (tool !== undefined && target.section !== SECTIONS.server)
    throw new EditError('request_invalid', 'Only a server has tools. Give the entry as mcp:NAME.');
  if (!current && (tool !== undefined || !fields)) {
    const hint = fields ? ' Set the server first, with its endpoint.' : '';
    throw new EditError('capability_not_found', `There is no entry ${quote(target.reference)}.${hint}`);
  }
  if (tool === undefined) return fields && merged(current, target.name, fields);

  const tools = toolsIn(current);
  if (fields) tools.set(tool, merged(tools.get(tool), tool, fields));
  else if (!tools.delete(tool))
    throw new EditError('capability_not_found', `${quote(target.reference)} declares no tool ${quote(tool)}.`);
  return { ...current, tools: [...tools.values()] };
}

/** Each key replaces the one that is there, and null removes it. */
function merged(current: Fields | undefined, name: string, fields: Fields): Fields {
  if (fields.name !== undefined && fields.name !== name)
    throw new EditError('request_invalid', 'Leave "name" out. To rename, remove the old one and set a new one.');
  // `visibility` and `visible_to` form one rule, so setting one clears the other if they would conflict.
  const implied = {
    ...(fields.visible_to ? { visibility: null } : {}),
    ...('visibility' in fields && !/^restricted$/i.test(String(fields.visibility)) && { visible_to: null }),
  };
  const all = Object.entries({ ...current, ...implied, ...fields, name });
  return Object.fromEntries(all.filter(([, value]) => value !== null));
}
