import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import type { FrontdeskClient, Publication } from '#client';
import { formatFault } from '#manifest';
import { parseId, parseTime, parseWholeNumber } from '../shared/arguments.js';
import { uncommittedFile } from '../shared/bundle/uncommitted.js';
import { type FileCounts, registryWarnings, sendBundle } from '../shared/bundle/upload.js';
import { addFileOptions, type FileOptions, type LoadedWithFiles, loadWithFiles } from '../shared/bundle/with-files.js';
import { connect } from '../shared/connection/connection.js';
import { STANDARD_STREAM } from '../shared/files.js';
import { type CommitFacts, commitOfFile, describeCommit } from '../shared/git/git.js';
import { countLines } from '../shared/manifest/counts.js';
import { addManifestOptions, DEFAULT_FILE, FILE_HELP, type ManifestOptions } from '../shared/manifest/load.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { printPublication } from '../shared/terminal/publication.js';

interface PublishOptions extends ManifestOptions, FileOptions {
  allowBreaking?: boolean;
  failOnBreaking?: boolean;
  ifMatch?: number;
  force?: boolean;
  commit?: string;
  committedAt?: string;
}

export function addPublish(program: Command, context: Context): void {
  addFileOptions(addManifestOptions(program.command('publish')))
    .description('Make a manifest the live revision of its domain')
    .argument('[file]', FILE_HELP)
    .option('--allow-breaking', "go ahead even if another domain's requires would be stranded")
    .option('--fail-on-breaking', 'refuse any breaking change')
    .option('--if-match <revision>', 'publish only if this revision is live (0: only if none is)', parseWholeNumber)
    .option('--force', 'publish even if a newer commit is live')
    .option('--commit <id>', "the commit to record (default: from the file's git repository)", parseId)
    .option('--committed-at <time>', "that commit's time (default: from git)", parseTime)
    .addHelpText(
      'after',
      examples(
        'publish',
        'publish --org-id payments --host api.payments.internal',
        'publish --fetch-sources',
        'publish --fail-on-breaking --if-match 7',
      ),
    )
    .action((file: string | undefined, options: PublishOptions) => publish(context, file ?? DEFAULT_FILE, options));
}

async function publish(context: Context, path: string, options: PublishOptions): Promise<void> {
  const client = connect(context);
  const loaded = await loadWithFiles(context, path, options);
  printPublication(context.output, await publishManifest(context, client, path, loaded, options));
}

export async function publishManifest(
  context: Context,
  client: FrontdeskClient,
  path: string,
  loaded: LoadedWithFiles,
  options: PublishOptions,
): Promise<Publication & { files: FileCounts }> {
  const { output } = context;
  const { manifest, counts, faults } = loaded;
  output.note(countLines(counts));

  const commit = await findCommit(context, path, loaded, options.commit);
  const query = {
    ...commit,
    committed_at: options.committedAt ?? commit?.committed_at,
    allow_breaking: options.allowBreaking,
    fail_on_breaking: options.failOnBreaking,
    force: options.force,
    ifMatch: options.ifMatch,
  };
  const publication = await sendBundle(output, client, loaded, (upload) =>
    client.revisions.publish(manifest.org_id, upload, query),
  );
  const warnings = registryWarnings(publication.warnings, loaded);
  output.note(warnings.map(formatFault));
  // Our own counts, since the registry never saw the private entries.
  return { ...publication, counts, warnings: [...faults, ...warnings] };
}

async function findCommit(
  { io, output }: Context,
  path: string,
  { gathered }: LoadedWithFiles,
  named?: string,
): Promise<CommitFacts | undefined> {
  const file = resolve(io.cwd, path);
  if (named !== undefined) return (await describeCommit(dirname(file), io.env, named)) ?? { commit: named };
  if (path === STANDARD_STREAM) return undefined;
  const provenance = await commitOfFile(file, io.env);
  const changed = provenance.facts && uncommittedFile(gathered, io.env);
  const reason = changed ? `${changed} has uncommitted changes` : provenance.reason;
  if (reason) output.note(`No commit is recorded, because ${reason}.`);
  return reason ? undefined : provenance.facts;
}
