import { readContent } from '#content';
import { type Blobs, type Fault, type Manifest, withFiles } from '#manifest';
import type { BundledFile } from './entry-bundle.js';
import type { Gathered } from './gather.js';

export interface GatheredContent {
  /** What is uploaded: the manifest with its files, but with nothing that was read from them. */
  declared: Manifest;
  manifest: Manifest;
  /** The team's files, and those made from them. */
  blobs: Blobs;
  faults: { entry: string; fault: Fault }[];
}

/** Reads the files as the registry will. */
export function readGathered(compiled: Manifest, { files }: Gathered): GatheredContent {
  const blobs = new Map<string, Uint8Array>();
  const byPath = new Map<string, BundledFile>();
  for (const [entry, own] of files) {
    for (const file of own) {
      blobs.set(file.hosted.digest, file.picked.bytes);
      byPath.set(`${entry}\n${file.hosted.path}`, file);
    }
  }
  const declared = withFiles(
    compiled,
    new Map([...files].map(([entry, own]) => [entry, own.map(({ hosted }) => hosted)])),
  );
  const { manifest, made, faults } = readContent(declared, blobs);
  const placed = faults.map(({ entry, ...fault }) => ({
    entry,
    fault: place(fault, byPath.get(`${entry}\n${fault.file}`)!),
  }));
  return { declared, manifest, blobs: new Map([...blobs, ...made]), faults: placed };
}

/** Moves a fault from a path within the entry to where the user can open it. */
function place(fault: Fault, { picked, picker }: BundledFile): Fault {
  const file = picker.name(picked.path);
  if (!picker.repository.isFetched) return { ...fault, file };
  const message = `In the fetched ${file}:${fault.line}:${fault.column}: ${fault.message}`;
  return picker.reporter.fault(fault.severity, { ...fault, message });
}
