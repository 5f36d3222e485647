import { type FrontdeskClient, ProblemError, type Upload } from '#client';
import {
  type Blobs,
  BUNDLE_MEDIA_TYPE,
  type Fault,
  isAsset,
  LIMITS,
  type Manifest,
  sentFilesOf,
  toBundle,
} from '#manifest';
import { CliError } from '../failure.js';
import type { LoadedManifest } from '../manifest/load.js';
import { byteSize, count } from '../terminal/layout.js';
import type { Output } from '../terminal/output.js';
import type { LoadedWithFiles } from './with-files.js';

export interface FileCounts {
  total: number;
  /** Files with equal content are sent, and counted, once. */
  uploaded: number;
}

/** Only the compiled model is sent, so private entries and local paths never leave this machine. */
export function toUpload(manifest: Manifest, blobs?: Blobs): Upload {
  const body = toBundle(manifest, blobs);
  if (Buffer.byteLength(body) <= LIMITS.bundleBytes) return { body, mediaType: BUNDLE_MEDIA_TYPE };
  const limit = `${LIMITS.bundleBytes / 2 ** 20} MiB`;
  throw new CliError(
    'too_large',
    `The bundle is over the limit of ${limit}. In it, a binary file takes a third more than on disk.`,
  );
}

/** Sends a manifest, with those of its files that the registry lacks. */
export async function sendBundle<T extends object>(
  output: Pick<Output, 'note' | 'during'>,
  client: FrontdeskClient,
  { declared, blobs }: LoadedWithFiles,
  send: (upload: Upload) => Promise<T>,
): Promise<T & { files: FileCounts }> {
  const files = sentFilesOf(declared);
  const digests = [...new Set(files.map(({ digest }) => digest))];
  const upload = (bundle: Upload): Promise<T> =>
    output.during(`Sending ${byteSize(Buffer.byteLength(bundle.body))} to the registry`, () => send(bundle));
  const missing =
    files.length > 0
      ? await output.during('Asking which files are new', () => missingFiles(client, declared.org_id, digests))
      : undefined;
  if (!missing) {
    if (files.length > 0)
      output.note('warning: This registry is too old to store files, so the entries go without them.');
    const entries = declared.entries.map((entry) => (isAsset(entry) ? { ...entry, files: undefined } : entry));
    return { ...(await upload(toUpload({ ...declared, entries }))), files: { total: 0, uploaded: 0 } };
  }

  const attempt = async (wanted: string[]): Promise<T & { files: FileCounts }> => {
    const result = await upload(toUpload(declared, new Map(wanted.map((digest) => [digest, blobs.get(digest)!]))));
    output.note(`Uploaded ${wanted.length} of ${count(files.length, 'file')}.`);
    return { ...result, files: { total: files.length, uploaded: wanted.length } };
  };
  return attempt(digests.filter((digest) => missing.has(digest))).catch((error: unknown) => {
    // The registry may drop an unused file between the two requests.
    if (error instanceof ProblemError && error.code === 'files_missing') return attempt(digests);
    throw error;
  });
}

/** Undefined if the registry has no such route. */
async function missingFiles(
  client: FrontdeskClient,
  orgId: string,
  digests: string[],
): Promise<Set<string> | undefined> {
  try {
    return new Set((await client.files.listMissing(orgId, digests)).digests);
  } catch (error) {
    if (!(error instanceof ProblemError) || error.status !== 404) throw error;
    return error.code === 'domain_not_found' ? new Set(digests) : undefined;
  }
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
    .filter(({ code }) => code === 'requires_unresolved_foreign' || code === 'requires_cycle_foreign')
    .map((warning) => {
      const index = places.findIndex(({ quoted }) => warning.message.includes(quoted));
      // Each place is used once, since several entries may require the same thing.
      const [place] = index < 0 ? [] : places.splice(index, 1);
      return { ...warning, file, ...place?.position };
    });
}
