import { type Blobs, type Content, type Fault, isAsset, kindRow, LIMITS, type Manifest, referenceOf } from '#manifest';
import { readApi } from './api/read-api.js';
import { readComponents } from './components/read-components.js';
import { EntryFiles } from './entry-files.js';
import { checkLayout } from './layout.js';
import { readPackage } from './packages/read-package.js';
import { readDocs } from './prose/docs.js';
import { readInstructions } from './prose/instructions.js';

/** Its `file` is a path within the entry. */
export interface ContentFault extends Fault {
  /** The entry's reference. */
  entry: string;
}

/** A manifest with the outline of each entry's files added, and what was found wrong with them. */
export interface ContentResult {
  /** False if any fault is an error. */
  ok: boolean;
  manifest: Manifest;
  /** Generated files, such as archives and resolved specs, which must be stored with the team's own. */
  made: Blobs;
  faults: ContentFault[];
}

/** @deprecated Use `ContentResult`. */
export type Reading = ContentResult;

/** Reads one entry's files into an outline. It gives undefined after it has reported an error. */
type Reader = (entry: EntryFiles) => Content | undefined;

const READERS: Record<Content['type'], Reader> = {
  instructions: readInstructions,
  docs: readDocs,
  api: readApi,
  components: readComponents,
  package: readPackage,
};

/** Gives each entry that has files their outline. `blobs` must hold them all. Bad input gives faults, never an exception. */
export function readContent(manifest: Manifest, blobs: Blobs): ContentResult {
  const made = new Map<string, Uint8Array>();
  const faults: ContentFault[] = [];
  let partsLeft: number = LIMITS.parts;
  const entries = manifest.entries.map((asset) => {
    if (!isAsset(asset) || !asset.files) return asset;
    const entry = new EntryFiles(asset, asset.files, (file) => blobs.get(file.digest)!);
    const type = kindRow(asset.kind)?.content;
    const content = type && checkLayout(entry) ? READERS[type](entry) : undefined;
    if (partsLeft >= 0 && (partsLeft -= countParts(content)) < 0) reportTooManyParts(entry);
    for (const [digest, bytes] of entry.made) made.set(digest, bytes);
    for (const fault of entry.faults()) faults.push({ ...fault, entry: referenceOf(asset) });
    const description = asset.description ?? descriptionIn(content);
    return { ...asset, ...(description !== undefined && { description }), ...(content && { content }) };
  });
  const ok = faults.every(({ severity }) => severity !== 'error');
  return { ok, manifest: { ...manifest, entries }, made, faults };
}

/** The description in an entry's files, used when the manifest gives none. */
function descriptionIn(content: Content | undefined): string | undefined {
  if (content?.type === 'api') return content.versions[0]?.description ?? content.versions[0]?.title;
  return content && 'description' in content ? content.description : undefined;
}

function countParts(content: Content | undefined): number {
  if (content?.type === 'docs') return content.pages.reduce((sum, page) => sum + 1 + page.sections.length, 0);
  if (content?.type === 'api') return content.versions.reduce((sum, version) => sum + version.operations.length, 0);
  return content?.type === 'components' ? content.components.length : 0;
}

function reportTooManyParts(entry: EntryFiles): void {
  entry.error(entry.files[0]!, 0, {
    code: 'too_large',
    message: `A manifest may have at most ${LIMITS.parts} pages, sections, operations and components in all.`,
    fix: 'Publish fewer files, or split the domain.',
  });
}
