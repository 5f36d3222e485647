import { CliError } from '../../shared/failure.js';
import type { EntryChange } from './entry-change.js';
import { haveSameFiles } from './entry.js';
import { type Inspection, inspect } from './inspect.js';

const CONFLICTS_SHOWN = 5;

/** `edited` is left as the user has it. */
export type Outcome = 'installed' | 'updated' | 'restored' | 'removed' | 'unchanged' | 'edited';

export interface Step extends EntryChange, Inspection {
  outcome: Outcome;
}

export interface PlanOptions {
  force: boolean;
  /** Whether the user asked for exactly this entry's files. Edits to another stay until it has a new version. */
  isExplicit(id: string): boolean;
}

/** Works out what each change needs on disk. Refuses all of them if one would destroy the user's work. */
export async function planSteps(
  target: string,
  changes: EntryChange[],
  { force, isExplicit }: PlanOptions,
): Promise<Step[]> {
  const steps: Step[] = [];
  for (const change of changes) {
    const found = await inspect(target, change);
    const outcome = outcomeOf(change, found);
    const keepsEdits = outcome === 'restored' && found.conflicts.length > 0 && !force && !isExplicit(change.id);
    steps.push({ ...change, ...found, outcome: keepsEdits ? 'edited' : outcome });
  }
  const conflicts = steps.filter(writes).flatMap(describeConflicts);
  if (force || conflicts.length === 0) return steps;
  const more = conflicts.length > CONFLICTS_SHOWN ? `; and ${conflicts.length - CONFLICTS_SHOWN} more` : '';
  throw new CliError(
    'local_changes',
    `In ${target}, ${conflicts.slice(0, CONFLICTS_SHOWN).join('; ')}${more}. ` +
      'Nothing was written. Move your work away, or add --force to lose it.',
  );
}

export function writes({ isDone, outcome }: Step): boolean {
  return !isDone && outcome !== 'edited';
}

function outcomeOf({ locked, wanted }: EntryChange, { isDone }: Inspection): Outcome {
  if (!wanted) return 'removed';
  if (!locked) return 'installed';
  if (!haveSameFiles(locked, wanted)) return 'updated';
  return isDone ? 'unchanged' : 'restored';
}

function describeConflicts({ path, locked, conflicts }: Step): string[] {
  if (locked) return conflicts.map((conflict) => `${conflict} was changed locally`);
  return conflicts.length > 0 ? [`${path} was not installed by frontdesk`] : [];
}
