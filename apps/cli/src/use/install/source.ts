import { z } from 'zod';
import { type CapabilityDetail, type ContentItem, type FrontdeskClient } from '#client';
import { FILES_PREFIX, folderOf } from '#formats';
import { digestOf, LIMITS } from '#manifest';
import { CliError } from '../../shared/failure.js';
import { isAbsence } from '../../shared/lookup.js';
import type { ReportProgress } from '../../shared/terminal/progress.js';
import { type EntryFile, entryFiles, firstIssue, type EntryVersion, sizeOf } from './entry.js';
import { parseId } from './ids.js';

const PAGE = 1000;
const PARALLEL_DOWNLOADS = 8;
/** All files are held in memory until each is verified. */
const MAX_TOTAL_BYTES = 512 * 1024 * 1024;

const listing = z.object({ revision: z.int().optional(), requires: z.array(z.string()).optional(), files: entryFiles });

export type AvailableEntry = { version: EntryVersion } & Pick<CapabilityDetail, 'deprecated'>;

/** The registry, with every answer checked. */
export class RegistrySource {
  constructor(
    private readonly client: FrontdeskClient,
    readonly url: string,
    private readonly report?: ReportProgress,
  ) {}

  /** What the registry now has of a skill, an agent or a prompt. */
  async latestOf(id: string): Promise<AvailableEntry> {
    this.report?.(`looking up ${id}`);
    const first = await this.client.contents.list({ id, limit: PAGE });
    const pages: ContentItem[][] = [first.items];
    for (let cursor = first.next_cursor; cursor;) {
      if (pages.length * PAGE >= LIMITS.files) throw badAnswer(id, `it has over ${LIMITS.files} files`);
      const page = await this.client.contents.list({ id, limit: PAGE, cursor });
      if (page.revision !== first.revision)
        throw new CliError('revision_changed', `${id} was published again while it was read. Run the command again.`);
      pages.push(page.items);
      cursor = page.next_cursor;
    }
    const all = pages.flat();
    const files = id.startsWith('skill:') ? all : all.filter((file) => file?.main);
    const parsed = listing.safeParse({ ...first, files });
    if (!parsed.success) throw badAnswer(id, firstIssue(parsed.error));
    return { version: { id, registry: this.url, ...parsed.data }, deprecated: first.deprecated };
  }

  describe(id: string): Promise<CapabilityDetail> {
    return this.client.capabilities.get(id);
  }

  /** The files' bytes by digest. They come from the registry's own address, whatever URL its list gave. */
  async download(versions: EntryVersion[]): Promise<Map<string, Uint8Array>> {
    if (sizeOf(versions.flatMap(({ files }) => files)) > MAX_TOTAL_BYTES)
      throw new CliError('too_large', `One run installs at most ${MAX_TOTAL_BYTES / 2 ** 20} MiB. Name fewer entries.`);
    const queue = versions.flatMap(({ id, files }) => files.map((file) => ({ id, file })));
    const total = queue.length;
    const blobs = new Map<string, Uint8Array>();
    const work = async (): Promise<void> => {
      for (let next = queue.pop(); next; next = queue.pop()) {
        const { id, file } = next;
        this.report?.(`file ${total - queue.length} of ${total}`);
        if (blobs.get(file.digest)?.length !== file.size) blobs.set(file.digest, await this.verified(id, file));
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, work)).finally(() => queue.splice(0));
    return blobs;
  }

  private async verified(id: string, { path, digest, size }: EntryFile): Promise<Uint8Array> {
    const entry = parseId(id)!;
    const bytes = await this.client.files
      .download(entry.orgId, FILES_PREFIX + folderOf(entry) + path, size)
      .catch((error) => {
        if (!isAbsence(error)) throw error;
        throw badAnswer(id, `it lists ${path} but does not serve it`);
      });
    if (bytes.length === size && digestOf(bytes) === digest) return bytes;
    const fault = bytes.length === size ? `the digest ${digest}` : `the ${size} bytes`;
    throw new CliError(
      'digest_mismatch',
      `${path} of ${id} does not have ${fault} that the registry lists. Nothing was written. ` +
        'If it was published just now, run the command again.',
    );
  }
}

function badAnswer(id: string, reason: string): CliError {
  return new CliError('listing_invalid', `The registry's list for ${id} is refused: ${reason}. Nothing was written.`);
}
