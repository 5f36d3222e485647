import { Injectable } from '@nestjs/common';
import type { Stranded } from '#client/schemas';
import { type Caller, type Fault, type ForeignUse, type Manifest, referenceOf } from '#manifest';
import type { Transaction } from '../../platform/database/database.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { cyclesThrough } from './cycles.js';
import { outlineOf, qualifiedReference } from './outline.js';
import { RequirementIndex } from './requirement-index.js';

const NAMED_IN_MESSAGE = 5;
const CYCLE_WARNINGS = 20;
const STEPS_IN_WARNING = 8;

/** Tracks `requires` between domains. */
@Injectable()
export class Dependents {
  constructor(
    private readonly catalog: Catalog,
    private readonly index: RequirementIndex,
  ) {}

  /** The references of the entries that a caller can see in a domain. */
  private offeredTo(caller: Caller, orgId: string): Set<string> {
    return new Set(this.catalog.view(caller, orgId)?.entries.map(referenceOf));
  }

  /** Who would be left without something they require, if these entries of a domain went. */
  async strandedBy(tx: Transaction, caller: Caller, orgId: string, removed: Set<string>): Promise<Stranded[]> {
    if (removed.size === 0) return [];
    const rows = await tx.requirement.findMany({ where: { targetOrgId: orgId }, orderBy: { id: 'asc' } });
    const isVisible = this.visibilityFor(caller);
    const found = rows
      .filter((row) => removed.has(row.targetReference))
      .map((row): Stranded => {
        const dependent = isVisible(row.orgId, row.reference) ? { org_id: row.orgId, entry: row.reference } : {};
        return { requires: row.targetReference, ...dependent };
      });
    // Hidden dependents collapse into one, so that not even their number shows.
    return [...new Map(found.map((item) => [JSON.stringify(item), item])).values()];
  }

  /**
   * Warns of requirements that the caller's view lacks. Using the view keeps warnings from revealing hidden entries.
   */
  warnOfUnresolved(caller: Caller, uses: ForeignUse[], file: string): Fault[] {
    const isVisible = this.visibilityFor(caller);
    return uses
      .filter((use) => !isVisible(use.org_id, use.reference))
      .map(({ org_id, reference, line, column }) => ({
        severity: 'warning',
        code: 'requires_unresolved_foreign',
        file,
        line,
        column,
        message: `"${qualifiedReference({ org_id, reference })}" names no entry that you can see in this registry.`,
        fix: `Check the spelling, or ask the team behind "${org_id}" to publish it.`,
      }));
  }

  /** The cycles that the manifest would be part of, through entries that the caller can see. */
  warnOfCycles(caller: Caller, manifest: Manifest, uses: ForeignUse[], file: string): Fault[] {
    if (uses.length === 0) return [];
    const [own, others] = [outlineOf(manifest), this.index.outlinesFor(caller)];
    const cycles = cyclesThrough([manifest.org_id], (orgId) => (orgId === manifest.org_id ? own : others(orgId)));
    return cycles.slice(0, CYCLE_WARNINGS).map(({ path }) => {
      const { line = 1, column = 1 } = uses.find((use) => qualifiedReference(use) === path[1]) ?? {};
      const steps = [...path.slice(0, STEPS_IN_WARNING), ...(path.length > STEPS_IN_WARNING ? ['…'] : []), path[0]];
      return {
        severity: 'warning',
        code: 'requires_cycle_foreign',
        file,
        line,
        column,
        message: `"${path[1]}" closes a cycle across domains: ${steps.join(' → ')}.`,
        fix: 'Remove one of these requirements, or move what both need into an entry of its own.',
      };
    });
  }

  private visibilityFor(caller: Caller): (orgId: string, reference: string) => boolean {
    const offers = new Map<string, Set<string>>();
    return (orgId, reference) => {
      const offered = offers.get(orgId) ?? this.offeredTo(caller, orgId);
      offers.set(orgId, offered);
      return offered.has(reference);
    };
  }
}

/** Throws if a change would leave any other domain without an entry that it requires. */
export function refuseStranded(stranded: Stranded[]): void {
  if (stranded.length === 0) return;
  const named = stranded
    .slice(0, NAMED_IN_MESSAGE)
    .map(
      ({ requires, org_id, entry }) =>
        `${requires} is required by ${entry ? `${entry} of ${org_id}` : 'another domain'}`,
    );
  const message = `${named.join('; ')}. Deprecate it first, or go ahead with --allow-breaking (allow_breaking=true).`;
  throw new FrontdeskError('requires_stranded', message, { stranded });
}
