import type { Command } from 'commander';
import { type Fault, formatFault } from '#manifest';
import { UsageError } from '../failure.js';
import { compileFile, invalidManifest, type LoadedManifest, type ManifestOptions } from '../manifest/load.js';
import type { Context } from '../terminal/context.js';
import { count } from '../terminal/layout.js';
import { gather, type Gathered } from './gather.js';
import { type GatheredContent, readGathered } from './read-gathered.js';

const MAX_FAULTS = 100;

export interface FileOptions {
  fetchSources?: boolean;
  /** False after `--no-files`. */
  files?: boolean;
}

export type LoadedWithFiles = LoadedManifest & Omit<GatheredContent, 'faults'> & { gathered: Gathered };

export function addFileOptions(command: Command): Command {
  return command
    .option('--fetch-sources', "also bundle remote git sources, with git's own credentials")
    .option('--no-files', 'list the entries without the files that they point to');
}

/**
 * Compiles a manifest, reads its entries' files and prints the warnings. Errors are thrown, all together. Only commands
 * that publish nothing have a `defaultOrgId`, and these also accept a manifest that was copied without its files.
 */
export async function loadWithFiles(
  { io, output }: Context,
  path: string,
  options: ManifestOptions & FileOptions,
  defaultOrgId?: string,
): Promise<LoadedWithFiles> {
  const { fetchSources, files: wantsFiles = true } = options;
  if (fetchSources && !wantsFiles) throw new UsageError('--fetch-sources cannot go with --no-files.');
  const loaded = await compileFile(io, path, options, defaultOrgId);
  const wanted = wantsFiles ? loaded : { ...loaded, locations: new Map() };
  const gathered = await output.during(fetchSources ? 'Fetching sources' : 'Reading files', (report) =>
    gather(io, path, wanted, { fetchSources, mayBeCopy: defaultOrgId !== undefined, report }),
  );
  const content = await output.during('Checking files', async () => readGathered(loaded.manifest, gathered));

  const inManifest = gathered.faults.toSorted((a, b) => a.line - b.line);
  const faults = [...loaded.faults, ...firstFaults([...inManifest, ...content.faults.map(({ fault }) => fault)])];
  if (faults.some(isError)) throw invalidManifest(loaded.file, faults);
  output.note(faults.map(formatFault));
  return { ...loaded, ...content, faults, gathered };
}

/** Each fault once. When there are too many, errors and secrets are the ones to keep. */
export function firstFaults(all: Fault[]): Fault[] {
  const faults = [...new Map(all.map((fault) => [formatFault(fault), fault])).values()];
  if (faults.length <= MAX_FAULTS) return faults;
  const rank = (fault: Fault): number => (isError(fault) ? 0 : fault.code === 'file_secret' ? 1 : 2);
  const ranked = faults.toSorted((a, b) => rank(a) - rank(b));
  const message = `${count(faults.length - MAX_FAULTS, 'more fault is', 'more faults are')} not shown.`;
  const summary = { ...ranked[MAX_FAULTS]!, code: 'more_faults', message, fix: 'Fix the ones above and check again.' };
  return [...ranked.slice(0, MAX_FAULTS), summary];
}

function isError({ severity }: Fault): boolean {
  return severity === 'error';
}
