import type { Command } from 'commander';
import type { Diff, FrontdeskClient } from '#client';
import { formatFault } from '#manifest';
import { parsePositive } from '../shared/arguments.js';
import { type FileCounts, registryWarnings, sendBundle } from '../shared/bundle/upload.js';
import { addFileOptions, type FileOptions, type LoadedWithFiles, loadWithFiles } from '../shared/bundle/with-files.js';
import { connect } from '../shared/connection/connection.js';
import { FailedResult, UsageError } from '../shared/failure.js';
import { addManifestOptions, DEFAULT_FILE, FILE_HELP, type ManifestOptions } from '../shared/manifest/load.js';
import { diffLines } from '../shared/terminal/changes.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';

interface DiffOptions extends ManifestOptions, FileOptions {
  from?: number;
  to?: number;
  failOnBreaking?: boolean;
}

export function addDiff(program: Command, context: Context): void {
  addFileOptions(addManifestOptions(program.command('diff')))
    .description('Compare a manifest with the live revision, or one revision with another')
    .argument('[file]', FILE_HELP)
    .option('--from <revision>', 'compare from this revision (default: the one before --to)', parsePositive)
    .option('--to <revision>', 'compare up to this revision (default: the newest)', parsePositive)
    .option('--fail-on-breaking', 'exit with 1 if a change is breaking')
    .addHelpText('after', examples('diff', 'diff --fail-on-breaking', 'diff --org-id payments --from 1 --to 3'))
    .action((file: string | undefined, options: DiffOptions) => diff(context, file, options));
}

async function diff(context: Context, file: string | undefined, options: DiffOptions): Promise<void> {
  const result =
    options.from === undefined && options.to === undefined
      ? await compareManifest(context, connect(context), await loadWithFiles(context, file ?? DEFAULT_FILE, options))
      : await compareRevisions(context, file, options);

  context.output.result(result, diffLines(result));
  if (options.failOnBreaking && result.breaking) throw new FailedResult('There are breaking changes.');
}

export async function compareManifest(
  context: Context,
  client: FrontdeskClient,
  loaded: LoadedWithFiles,
): Promise<Diff & { files: FileCounts }> {
  const result = await sendBundle(context.output, client, loaded, (upload) =>
    client.revisions.diffUpload(loaded.manifest.org_id, upload),
  );
  const warnings = registryWarnings(result.warnings, loaded);
  context.output.note(warnings.map(formatFault));
  return { ...result, warnings: [...loaded.faults, ...warnings] };
}

function compareRevisions(context: Context, file: string | undefined, options: DiffOptions): Promise<Diff> {
  const { orgId, from, to } = options;
  if (file !== undefined || options.host || options.visibility) {
    throw new UsageError('--from and --to compare two revisions, so they take no file, --host or --visibility.');
  }
  if (orgId === undefined) throw new UsageError('--from and --to need --org-id.');
  return connect(context).revisions.diff(orgId, { from, to });
}
