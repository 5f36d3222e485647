import { SECTIONS } from './model.js';
import type { Manifest } from './model.js';

export const BUNDLE_MEDIA_TYPE = 'application/vnd.frontdesk.bundle+json';

/** A `library.yaml` value that compiles to exactly this manifest. It shares its inner values with the manifest. */
export function toSource({ format: _format, entries, ...domain }: Manifest): Record<string, unknown> {
  const sections = new Map<string, object[]>();
  for (const entry of entries) {
    const name = entry.kind === 'other' ? entry.section : SECTIONS[entry.kind];
    const { kind: _kind, section: _section, ...fields } = { section: name, ...entry };
    if (!sections.has(name)) sections.set(name, []);
    sections.get(name)!.push(fields);
  }
  // Lists, because a map would move names such as "7" to the front; under `library`, because any key there is a kind.
  return { ...domain, library: Object.fromEntries(sections) };
}

/** What the CLI uploads in place of the file, so that private entries, local paths and secrets stay where they are. */
export function toBundle(manifest: Manifest): string {
  return JSON.stringify({ bundle: 1, manifest: toSource(manifest) });
}
