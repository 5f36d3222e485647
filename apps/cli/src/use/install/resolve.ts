import { quote } from '#client';
import { LIMITS } from '#manifest';
import { CliError } from '../../shared/failure.js';
import { cautionsOf, deprecationText, isAbsence } from '../../shared/lookup.js';
import type { Release } from './entry.js';
import { parseId } from './ids.js';
import type { Offer, Source } from './source.js';

/** A requirement of a kind that is not installed. */
export interface Need {
  id: string;
  required_by: string;
  /** For an MCP server. */
  command?: string;
}

export interface Resolution {
  /** Each after what it requires, as far as cycles allow. */
  releases: Release[];
  needs: Need[];
  warnings: string[];
}

export async function resolveAll(source: Source, roots: string[], followsRequires: boolean): Promise<Resolution> {
  const found: Resolution = { releases: [], needs: [], warnings: [] };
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
    const offer = await source.offerOf(id).catch(unmet(id, requiredBy));
    const requires = followsRequires ? (offer.release.requires ?? []) : [];
    for (const required of requires) await visit(parseId(required)?.id ?? required, id);
    found.releases.push(offer.release);
    found.warnings.push(...warningsOf(offer));
  }

  for (const id of roots) await visit(id);
  return found;
}

export function warningsOf({ release, deprecated }: Offer): string[] {
  return deprecated ? [`${release.id} is ${deprecationText(deprecated)}`] : [];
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
