import { quote } from '#client';
import { LIMITS } from '#manifest';
import { CliError } from '../../shared/failure.js';
import { cautionsOf, deprecationText, isAbsence } from '../../shared/lookup.js';
import type { EntryVersion } from './entry.js';
import { parseId } from './ids.js';
import type { AvailableEntry, RegistrySource } from './source.js';

/** A requirement that this command cannot install, such as a server. */
export interface OtherRequirement {
  id: string;
  required_by: string;
  /** The command that sets up an MCP server. */
  command?: string;
}

export interface Resolution {
  /** Each after what it requires, as far as cycles allow. */
  versions: EntryVersion[];
  needs: OtherRequirement[];
  warnings: string[];
}

export async function resolveAll(
  source: RegistrySource,
  roots: string[],
  followsRequires: boolean,
): Promise<Resolution> {
  const found: Resolution = { versions: [], needs: [], warnings: [] };
  const seen = new Set<string>();

  async function visit(id: string, requiredBy?: string): Promise<void> {
    if (seen.has(id)) return;
    if (seen.add(id).size > LIMITS.entries)
      throw new CliError('too_large', `The requirements lead to more than ${LIMITS.entries} entries.`);
    if (requiredBy !== undefined && !parseId(id)) {
      const needed = await source.describe(id).catch(unmet(id, requiredBy));
      found.needs.push({ id, required_by: requiredBy, command: connectCommand(id) });
      found.warnings.push(...cautionsOf(needed));
      return;
    }
    const available = await source.latestOf(id).catch(unmet(id, requiredBy));
    const requires = followsRequires ? (available.version.requires ?? []) : [];
    for (const required of requires) await visit(parseId(required)?.id ?? required, id);
    found.versions.push(available.version);
    found.warnings.push(...warningsOf(available));
  }

  for (const id of roots) await visit(id);
  return found;
}

export function warningsOf({ version, deprecated }: AvailableEntry): string[] {
  return deprecated ? [`${version.id} is ${deprecationText(deprecated)}`] : [];
}

function unmet(id: string, requiredBy: string | undefined): (error: unknown) => never {
  return (error) => {
    if (requiredBy === undefined || !isAbsence(error)) throw error;
    throw new CliError(
      'requirement_unmet',
      `${requiredBy} requires ${id}. ${error.message} Nothing was written. To go without, add --no-requires.`,
    );
  };
}

function connectCommand(id: string): string | undefined {
  return id.startsWith('server:') ? `frontdesk connect claude-code ${quote(id.slice('server:'.length))}` : undefined;
}
