import { isUtf8 } from 'node:buffer';
import { type Blobs, isAsset } from './model/files.js';
import type { Manifest } from './model/manifest.js';
import { referenceOf } from './model/references.js';
import { sectionOf } from './read/section-names.js';

export const BUNDLE_MEDIA_TYPE = 'application/vnd.frontdesk.bundle+json';

/** A `library.yaml` value that compiles to this manifest, less its files. It shares its inner values with the manifest. */
export function toSource({ format: _format, entries, ...domain }: Manifest): Record<string, unknown> {
  const sections = new Map<string, object[]>();
  for (const entry of entries) {
    const name = sectionOf(entry);
    const all = { section: name, files: undefined, content: undefined, ...entry };
    const { kind: _kind, section: _section, files: _files, content: _content, ...fields } = all;
    if (!sections.has(name)) sections.set(name, []);
    sections.get(name)!.push(fields);
  }
  // Lists, because a map would move names such as "7" to the front; under `library`, because any key there is a kind.
  return { ...domain, library: Object.fromEntries(sections) };
}

/**
 * What the CLI uploads in place of the file, so that private entries, local paths and secrets stay where they are.
 * `blobs` holds the files that the registry does not have yet.
 */
export function toBundle(manifest: Manifest, blobs: Blobs = new Map()): string {
  const source = toSource(manifest);
  const hosted = manifest.entries.filter(isAsset).filter((asset) => asset.files);
  // A registry that cannot host files must refuse them, and may go on reading the rest.
  if (hosted.length === 0) return JSON.stringify({ bundle: 1, manifest: source });
  const files = Object.fromEntries(hosted.map((asset) => [referenceOf(asset), asset.files]));
  return JSON.stringify({ bundle: 2, manifest: source, files, blobs: [...blobs.values()].map(toBlob) });
}

function toBlob(bytes: Uint8Array): { text: string } | { base64: string } {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return isUtf8(buffer) && !buffer.includes(0) ? { text: buffer.toString() } : { base64: buffer.toString('base64') };
}
