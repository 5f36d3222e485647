import { dirname, resolve } from 'node:path';
import { referencedFiles } from '#content';
import { decodeText } from '#manifest';
import { find, type Found, isWithin } from './paths.js';
import type { Picked, Picker } from './picker.js';
import { notAFile, withoutFiles } from './problems.js';
import { sourcePathsOf, isDocFile, isPage, PACKAGE_FILES } from './source-paths.js';
import { walk } from './walk.js';

export interface PickedSource {
  files: Picked[];
  /** The folder that was taken whole. */
  folder?: Found;
}

const NOTHING: PickedSource = { files: [] };
const NO_PAGES = withoutFiles('it has no Markdown or MDX to publish', 'Name a page, or a folder of pages.');
const NO_METADATA = withoutFiles(`it has none of ${PACKAGE_FILES.join(', ')}`, 'Other packages can only be listed.');

/** The files that one source stands for. `known` holds those that the entry has already, by path. */
export function pickSource(picker: Picker, path: string, known: ReadonlyMap<string, Picked>): PickedSource {
  const { kind } = picker.entry;
  const source = picker.findInside(path);
  if (!source) return NOTHING;
  const sourcePaths = sourcePathsOf(kind, source, picker.repository);
  if (kind === 'doc') return pickDocs(picker, source);
  if (kind === 'package' && !sourcePaths.main) return picker.reporter.warn(NO_METADATA) ?? NOTHING;

  const named = picker.findInside(sourcePaths.main ?? path);
  if (named?.stats.isDirectory()) return picker.reporter.error(notAFile(picker.name(named.path))) ?? NOTHING;
  const home = named && picker.findInside(dirname(named.path));
  if (!home) return NOTHING;
  const main = known.get(named.path) ?? picker.take(named, home.real, true);
  if (!main) return NOTHING;
  if (kind === 'api') return { files: withReferenced(picker, { ...main, main: true }, home.real, known) };
  if (sourcePaths.folder) {
    const others = walk(picker, home, (each) => each !== main.path);
    return { files: [main, ...others.flatMap((file) => picker.read(file) ?? [])], folder: home };
  }
  const beside = (sourcePaths.beside ?? [])
    .flatMap((each) => picker.findInside(each) ?? [])
    .filter(({ stats }) => stats.isFile());
  return { files: [main, ...beside.flatMap((file) => picker.take(file, home.real) ?? [])] };
}

function pickDocs(picker: Picker, source: Found): PickedSource {
  if (!source.stats.isDirectory()) {
    const page = isPage(source.path) ? picker.take(source, source.real, true) : picker.reporter.warn(NO_PAGES);
    return page ? { files: [page] } : NOTHING;
  }
  if (!picker.allows(source, source.real, true)) return NOTHING;
  const files = walk(picker, source, isDocFile).flatMap((file) => picker.read(file) ?? []);
  return files.some(({ path }) => isPage(path))
    ? { files, folder: source }
    : (picker.reporter.warn(NO_PAGES) ?? NOTHING);
}

function withReferenced(picker: Picker, main: Picked, base: string, known: ReadonlyMap<string, Picked>): Picked[] {
  const files = [main];
  const seen = new Set([main.path]);
  // The list grows while it is read.
  for (const file of files) {
    for (const reference of referencedFiles(decodeText(file.bytes))) {
      const path = resolve(dirname(file.path), reference);
      if (seen.has(path) || known.has(path)) continue;
      seen.add(path);
      const found = find(path);
      // The spec's reader reports a missing file, at the `$ref`.
      const isMissing = typeof found === 'string' || found.stats.isDirectory();
      if (isMissing && isWithin(picker.repository.root, path)) continue;
      const reached = picker.findInside(path, found);
      const taken = reached && picker.take(reached, base);
      if (taken) files.push(taken);
    }
  }
  return files;
}
