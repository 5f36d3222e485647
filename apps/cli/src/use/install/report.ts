import { count, indent, table } from '../../shared/terminal/layout.js';
import type { Output } from '../../shared/terminal/output.js';
import { parseId, candidatePathsOf } from './ids.js';
import type { Installation, InstallRequest } from './install.js';
import type { Step } from './steps.js';

export function report(output: Output, { target, dryRun = false }: InstallRequest, installation: Installation): void {
  const { steps, needs } = installation;
  const warnings = [...installation.warnings, ...steps.flatMap(warningsAbout)];
  const entries = steps.map(({ id, path, outcome, locked, wanted = locked! }) => ({
    id,
    outcome,
    path,
    revision: wanted.revision,
    files: wanted.files.length,
  }));
  const rows = entries.map(({ id, outcome, path, files }) => [outcome, id, path, count(files, 'file')]);
  const heading = dryRun ? `A dry run, so nothing was written. In ${target} this would be:` : `In ${target}:`;
  output.result({ target, dry_run: dryRun, entries, needs, warnings }, [
    ...(rows.length > 0 ? [heading, ...indent(table(rows))] : [`Nothing is installed in ${target}.`]),
    ...needs.map(
      ({ id, required_by, command }) =>
        `${required_by} also needs ${id}, which is not installed by this command.${command ? ` Run: ${command}` : ''}`,
    ),
  ]);
  output.note(warnings.map((warning) => `warning: ${warning}`));
}

function warningsAbout({ id, path, outcome }: Step): string[] {
  if (outcome === 'edited') return [`${path} was changed locally and is left so. --force restores it.`];
  const [usual] = candidatePathsOf(parseId(id)!);
  if (outcome !== 'installed' || path === usual) return [];
  return [`Another team's entry has ${usual}, so ${id} goes to ${path}. Both may give one name in their front matter.`];
}
