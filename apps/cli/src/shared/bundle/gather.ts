import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { type Asset, type Fault, isAsset, type Location, referenceOf } from '#manifest';
import { STANDARD_STREAM } from '../files.js';
import type { Io } from '../io.js';
import type { LoadedManifest } from '../manifest/load.js';
import type { ReportProgress } from '../terminal/progress.js';
import { Checkouts, type Place } from './checkouts.js';
import { type BundledFile, EntryBundle } from './entry-bundle.js';
import { FaultReporter, LimitExceeded } from './fault-reporter.js';
import { locate } from './locate.js';
import { initialLimits, type GatherContext, Picker } from './picker.js';
import { withoutFiles } from './problems.js';
import { type Repository, repositoryAround } from './repository.js';
import { RestrictedFiles } from './restricted-files.js';

export interface GatherOptions {
  fetchSources?: boolean;
  /** Outside a git repository, a missing file is then only a warning: the manifest may be a copy. */
  mayBeCopy?: boolean;
  report?: ReportProgress;
}

export interface Gathered {
  /** By the entry's reference. */
  files: Map<string, BundledFile[]>;
  /** The real paths of the folders that were taken whole, with the kind of their entry. */
  folders: Map<string, Asset['kind']>;
  faults: Fault[];
}

const ELSEWHERE = withoutFiles(
  'it is not a path in the repository',
  "To publish them, give a path from the manifest's folder, or a remote address.",
);

/** Reads the files that a manifest's entries point to. Bad input gives faults, and never an exception. */
export async function gather(io: Io, path: string, loaded: LoadedManifest, options: GatherOptions): Promise<Gathered> {
  const gathered: Gathered = { files: new Map(), folders: new Map(), faults: [] };
  if (loaded.locations.size === 0) return gathered;

  const file = path === STANDARD_STREAM ? undefined : resolve(io.cwd, path);
  const local = await repositoryAround(file ? dirname(file) : io.cwd, io.env);
  const context: GatherContext = {
    cwd: await realpath(io.cwd),
    manifestPath: file && (await realpath(file).catch(() => file)),
    isLenient: Boolean(options.mayBeCopy) && !local.isGit,
    remaining: initialLimits(),
  };
  const checkouts = new Checkouts(io.env);
  const restrictedByRepository = new Map<Repository, RestrictedFiles>();
  const restrictedIn = (repository: Repository): RestrictedFiles => {
    if (!restrictedByRepository.has(repository))
      restrictedByRepository.set(repository, new RestrictedFiles(loaded.claims, repository, local, io.env));
    return restrictedByRepository.get(repository)!;
  };
  const placeOf = async (
    { text, remote, mayBeLabel }: Location,
    reporter: FaultReporter,
  ): Promise<Place | undefined> => {
    if (remote) return options.fetchSources ? checkouts.open(text, reporter) : undefined;
    const located = locate(text, local, io.env);
    if (located === undefined || (mayBeLabel && !existsSync(located))) return reporter.warn(ELSEWHERE);
    return { repository: local, path: located };
  };

  const gatherEntry = async (entry: Asset, locations: Location[]): Promise<BundledFile[]> => {
    const bundle = new EntryBundle(entry.kind);
    for (const location of locations) {
      const reporter = new FaultReporter(gathered.faults, loaded.file, location);
      const place = await placeOf(location, reporter);
      if (!place) continue;
      const picker = new Picker(context, place.repository, restrictedIn(place.repository), entry, reporter);
      const folder = bundle.add(picker, place.path, location.version);
      if (folder) gathered.folders.set(folder, entry.kind);
    }
    return bundle.files();
  };

  try {
    // APIs first, since only reading a spec tells which further files a folder must not carry.
    const assets = loaded.manifest.entries
      .filter(isAsset)
      .toSorted((a, b) => +(b.kind === 'api') - +(a.kind === 'api'));
    for (const [index, entry] of assets.entries()) {
      options.report?.(`${index + 1} of ${assets.length}, ${referenceOf(entry)}`);
      const locations = loaded.locations.get(referenceOf(entry)) ?? [];
      const files = await gatherEntry(entry, locations);
      gathered.files.set(referenceOf(entry), files);
      const { kind, visibility: level, visible_to } = entry;
      for (const { picked, picker } of kind === 'api' ? files : []) {
        restrictedIn(picker.repository).add(picked.real, {
          kind,
          level,
          visible_to,
          line: locations[0]!.line,
          isShared: true,
        });
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof LimitExceeded)) throw thrown;
    gathered.files.clear();
  } finally {
    await checkouts.remove();
  }
  return gathered;
}
