import { decodeText, isAsset, type Manifest, referenceOf, type Texts, textFilesOf, type Blobs } from '#manifest';

/** The `texts` of a domain. What is already `known` is kept, and a file that neither has is left out. */
export function textsOf(manifest: Manifest, blobs: Blobs, known: Texts = {}): Record<string, Texts> | undefined {
  const byEntry = manifest.entries.filter(isAsset).flatMap((asset) => {
    const texts = textFilesOf(asset).flatMap(({ digest }) => {
      const bytes = blobs.get(digest);
      const text = known[digest] ?? (bytes && decodeText(bytes));
      return text === undefined ? [] : [[digest, text] as const];
    });
    return texts.length > 0 ? [[referenceOf(asset), Object.fromEntries(texts)] as const] : [];
  });
  return byEntry.length > 0 ? Object.fromEntries(byEntry) : undefined;
}
