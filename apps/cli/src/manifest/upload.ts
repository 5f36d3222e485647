import type { Upload } from '#client';
import { BUNDLE_MEDIA_TYPE, type Fault, type Manifest, toBundle } from '#manifest';
import type { LoadedManifest } from './load.js';

/** Only the compiled model is sent, so private entries and local paths never leave this machine. */
export function toUpload(manifest: Manifest): Upload {
  return { body: toBundle(manifest), mediaType: BUNDLE_MEDIA_TYPE };
}

/**
 * The warnings that only the registry can give, at their places in the file. A bundle has no positions, and its other
 * warnings repeat those of the local compile.
 */
export function registryWarnings(warnings: Fault[], { file, foreign }: LoadedManifest): Fault[] {
  const places = foreign.map(({ org_id, reference, line, column }) => ({
    quoted: `"${reference.replace(':', `:${org_id}/`)}"`,
    position: { line, column },
  }));
  return warnings
    .filter((warning) => warning.code === 'requires_unresolved_foreign')
    .map((warning) => {
      const index = places.findIndex(({ quoted }) => warning.message.includes(quoted));
      // Each place is used once, since several entries may require the same thing.
      const [place] = index < 0 ? [] : places.splice(index, 1);
      return { ...warning, file, ...place?.position };
    });
}
