import { withFiles } from './bundle/bundle-files.js';
import { parseBundle } from './bundle/parse-bundle.js';
import { readDomain } from './check/domain.js';
import type { DomainOptions } from './check/domain.js';
import { readEntry } from './check/entry.js';
import type { ParsedEntry } from './check/entry.js';
import { linkEntries } from './check/link.js';
import type { ForeignUse } from './check/link.js';
import { type Claim, type Location, statedLocations } from './check/locations.js';
import { findListings } from './check/sections.js';
import { checkExpandedSize } from './check/size.js';
import { readDefaultAccess, toGuard } from './check/visibility.js';
import type { Access } from './check/visibility.js';
import type { Fault } from './fault.js';
import type { Blobs } from './model/files.js';
import type { Manifest, Visibility } from './model/manifest.js';
import { referenceOf } from './model/references.js';
import { buildTree } from './read/build-tree.js';
import type { MapNode, Node } from './read/node.js';
import { parseYaml } from './read/parse-yaml.js';
import { isManifest } from './read/recognize.js';
import { compareKinds } from './read/section-names.js';
import { readText } from './read/text.js';
import { notAManifest } from './refusals.js';
import { Refusal, Report } from './report.js';
import { toSource } from './source.js';

export type { Claim, ForeignUse };

export interface CompileOptions extends DomainOptions {
  /** The name that faults show. The default is `library.yaml`. */
  file?: string;
  /** Overrides the file's default, but not what an entry states. */
  visibility?: Visibility;
}

interface Compiled {
  manifest: Manifest;
  /** Entries at each level, private ones too. */
  counts: Record<Visibility, number>;
  foreign: ForeignUse[];
  /** Where the files of each entry that is not private are, by its reference. */
  locations: Map<string, Location[]>;
  /** The files named by each entry that is not public. Those of private entries are listed, but must not be read. */
  claims: Claim[];
  /** The files that came in a bundle. */
  blobs?: Blobs;
}

/** When it is `ok`, the faults are all warnings. */
export type Compilation = ({ ok: true; faults: Fault[] } & Compiled) | { ok: false; faults: Fault[] };

/** Compiles a `library.yaml`. Bad input gives faults and never an exception. */
export function compile(source: Uint8Array | string, options: CompileOptions = {}): Compilation {
  return run(options, (report) => {
    const document = parseYaml(readText(source, report), report);
    const root = document && buildTree(document, report);
    return root && compileTree(root, options, report);
  });
}

/** Compiles what `toBundle` wrote. It is checked like a file, since anyone can send one. */
export function compileBundle(bytes: Uint8Array, options: CompileOptions = {}): Compilation {
  return run(options, (report) => {
    const { root, files, blobs } = parseBundle(bytes);
    const compiled = compileTree(root, options, report);
    return { ...compiled, manifest: withFiles(compiled.manifest, files), blobs };
  });
}

function run(options: CompileOptions, read: (report: Report) => Compiled | undefined): Compilation {
  const report = new Report(options.file ?? 'library.yaml');
  try {
    const compiled = read(report);
    if (compiled && !report.failed) return { ok: true, ...compiled, faults: report.faults() };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    report.error(thrown.at, thrown.problem);
  }
  return { ok: false, faults: report.faults() };
}

function compileTree(root: Node, options: CompileOptions, report: Report): Compiled {
  if (root.type !== 'map') throw notAManifest('its top level is not a map of keys');
  if (!isManifest(root))
    throw notAManifest('it has no "org_id", "mcp_servers", "library" or list of skills, agents or prompts');

  const defaults = readDefaultAccess(root, options.visibility, report);
  const domain = readDomain(root, options, defaults.level, report);
  const parsedEntries = findListings(root, report).flatMap((listing) => {
    const parsed = readEntry(listing, defaults, report);
    return parsed ? [{ ...parsed, body: listing.body }] : [];
  });
  const foreign = linkEntries(parsedEntries, domain.org_id, report);
  checkAudienceIsUsed(root, defaults, parsedEntries, report);

  const entries = parsedEntries
    .flatMap(({ level, entry }) => (level === 'private' ? [] : [entry]))
    .toSorted(compareKinds);
  const manifest: Manifest = { format: 1, ...domain, visibility: toGuard(defaults).visibility, entries };
  checkExpandedSize(toSource(manifest));

  const counts = { public: 0, internal: 0, restricted: 0, private: 0 };
  for (const { level } of parsedEntries) counts[level]++;
  const located = parsedEntries.filter(({ level, locations }) => level !== 'private' && locations.length > 0);
  const locations = new Map(located.map((parsed) => [referenceOf(parsed.entry), parsed.locations]));
  const claims = parsedEntries.filter(({ level }) => level !== 'public').map((parsed) => claimOf(parsed, report));
  return { manifest, counts, foreign, locations, claims };
}

function claimOf({ entry, level, locations, body }: ParsedEntry & { body: MapNode }, report: Report): Claim {
  const { kind, visible_to } = entry;
  return { kind, level, visible_to, locations: [...locations, ...statedLocations(body, report)] };
}

function checkAudienceIsUsed(
  root: MapNode,
  { level, audience }: Access,
  parsedEntries: ParsedEntry[],
  report: Report,
): void {
  if (!audience || level === 'restricted' || level === 'private') return;
  const guarded = parsedEntries.flatMap(({ entry }) => [entry, ...((entry.kind === 'server' && entry.tools) || [])]);
  if (guarded.some(({ visibility }) => visibility === 'restricted')) return;
  report.warn(root.fields.get('visible_to')!.at, {
    code: 'ignored_restriction',
    message: `This "visible_to" hides nothing: the default is ${level}, and no entry is restricted.`,
    fix: 'Write "visibility: restricted" here or on some entries, or remove it.',
  });
}
