import { z } from 'zod';
import { name } from '../check/schema.js';
import { LIMITS } from '../limits.js';
import type { HostedFile } from '../model/content.js';
import { type Blobs, digestOf, isAsset, isHostablePath } from '../model/files.js';
import { kindRow } from '../model/kinds.js';
import type { Manifest } from '../model/manifest.js';
import { referenceOf } from '../model/references.js';
import { invalidBundle, tooLarge } from '../refusals.js';
import { quote } from '../report.js';

/** What a bundle carries besides its manifest. */
export interface BundleFiles {
  /** By the entry's reference. */
  files: Map<string, HostedFile[]>;
  blobs: Blobs;
}

const hostedFile = z.object({
  path: z.string().refine(isHostablePath, 'must be a relative path that stays in its folder'),
  digest: z.string().regex(/^sha256:[0-9a-f]{64}$/),
  size: z.int().nonnegative(),
  main: z.literal(true).optional(),
  version: name.optional(),
  executable: z.literal(true).optional(),
});
const blob = z.union([z.object({ text: z.string() }), z.object({ base64: z.string() })]);
const shape = z.object({
  files: z.record(z.string(), z.array(hostedFile).min(1)).default({}),
  blobs: z.array(blob).default([]),
});

export function readBundleFiles(bundle: { files?: unknown; blobs?: unknown }): BundleFiles {
  // Counted first, since checking a million of them would take long.
  const lists = [Object.values(Object(bundle.files) as object).flat(), [bundle.blobs].flat()];
  if (lists.some((list) => list.length > LIMITS.files)) throw invalidBundle(`it has more than ${LIMITS.files} files`);
  const { data, error } = shape.safeParse(bundle);
  if (error) throw invalidBundle(`${quote(error.issues[0]!.path.join('.'))}: ${error.issues[0]!.message}`);

  const size = Object.values(data.files)
    .flat()
    .reduce((sum, file) => sum + file.size, 0);
  if (size > LIMITS.bundleBytes) throw tooLarge('The bundle, with all its files,', LIMITS.bundleBytes);
  const bytes = data.blobs.map((each) =>
    'text' in each ? Buffer.from(each.text) : Buffer.from(each.base64, 'base64'),
  );
  return { files: new Map(Object.entries(data.files)), blobs: new Map(bytes.map((each) => [digestOf(each), each])) };
}

/** Gives each entry its files, sorted by path. Files that belong to no entry that can have any are dropped. */
export function withFiles(manifest: Manifest, files: ReadonlyMap<string, HostedFile[]>): Manifest {
  const entries = manifest.entries.map((entry) => {
    const own = files.get(referenceOf(entry));
    if (!own?.length || !isAsset(entry) || !kindRow(entry.kind)?.content) return entry;
    // In one key order, so that equal files give equal bytes.
    const sorted = own.map(({ path, digest, size, main, version, executable }) => ({
      path,
      digest,
      size,
      ...(main && { main }),
      ...(version !== undefined && { version }),
      ...(executable && { executable }),
    }));
    return { ...entry, files: sorted.toSorted((a, b) => (a.path < b.path ? -1 : 1)) };
  });
  return { ...manifest, entries };
}
