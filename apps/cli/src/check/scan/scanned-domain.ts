import { z } from 'zod';
import { type ContentItem, type DomainDetail, type FrontdeskClient, walkPages } from '#client';
import { agentManifest, FILES_PREFIX, folderOf } from '#formats';
import { type Asset, decodeText, idOf, LIMITS } from '#manifest';
import { type ScannedFile, MAX_FILE_BYTES } from '#scan';
import { CliError } from '../../shared/failure.js';
import { isAbsence } from '../../shared/lookup.js';

const PARALLEL_REQUESTS = 8;

const words = z.array(z.string()).optional();
const profile = z.object({
  subject_matter: words,
  not_about: words,
  glossary: z.array(z.object({ term: z.string(), definition: z.string().optional(), avoid: words })).optional(),
});

export interface ListedFile extends ScannedFile {
  /** The file's path under the domain's files, which is how findings name it. */
  file: string;
  /** Changes when its bytes may have. */
  version?: string;
  size?: number;
}

/** A domain as the registry shows it to the caller. */
export class ScannedDomain {
  private constructor(
    private readonly client: FrontdeskClient,
    readonly detail: DomainDetail & z.output<typeof profile>,
  ) {}

  static async open(client: FrontdeskClient, orgId: string): Promise<ScannedDomain> {
    const detail = await client.domains.get(orgId);
    const bytes = await orAbsent(client.files.download(orgId, agentManifest.path, LIMITS.expandedBytes * 2));
    try {
      return new ScannedDomain(client, { ...detail, ...(bytes && profile.parse(JSON.parse(decodeText(bytes)))) });
    } catch {
      throw new CliError('listing_invalid', `The registry's ${agentManifest.path} for ${orgId} cannot be read.`);
    }
  }

  async filesOf(asset: Asset): Promise<ListedFile[]> {
    if (!asset.files) return [];
    const { org_id, revision } = this.detail;
    // For these two kinds the contents route lists operations or components, so the files come from the entry itself.
    const items =
      asset.kind === 'api' || asset.kind === 'component' ? asset.files : await this.itemsOf(idOf(org_id, asset));
    return items.map(({ path = '', digest, size, main }) => ({
      kind: asset.kind,
      name: asset.name,
      file: folderOf(asset) + path,
      path,
      main,
      size,
      version: digest ?? (revision === undefined ? undefined : `revision ${revision}`),
    }));
  }

  async textOf(file: string): Promise<string> {
    const bytes = await orAbsent(this.client.files.download(this.detail.org_id, FILES_PREFIX + file, MAX_FILE_BYTES));
    if (!bytes) throw this.revisionChanged();
    return decodeText(bytes);
  }

  async serves(file: string): Promise<boolean> {
    return (await orAbsent(this.client.files.download(this.detail.org_id, FILES_PREFIX + file, 0))) !== undefined;
  }

  /** A scan of parts of two revisions would report links that neither of them breaks. */
  async assertUnchanged(): Promise<void> {
    const { revision } = await this.client.domains.get(this.detail.org_id);
    if (revision !== this.detail.revision) throw this.revisionChanged();
  }

  private async itemsOf(id: string): Promise<ContentItem[]> {
    const items: ContentItem[] = [];
    const pages = walkPages(
      (page) => this.client.contents.list({ ...page, id, limit: 1000 }),
      (list) => list.items,
    );
    for await (const item of pages) {
      if (items.push(item) > LIMITS.files)
        throw new CliError('listing_invalid', `The registry lists over ${LIMITS.files} files for ${id}.`);
    }
    return items;
  }

  private revisionChanged(): CliError {
    return new CliError('revision_changed', `${this.detail.org_id} changed while it was read. Run the command again.`);
  }
}

/** Like `map`, with a few calls running at a time. */
export async function mapConcurrently<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    for (let index = next++; index < items.length; index = next++) results[index] = await work(items[index]!);
  };
  await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, worker)).finally(() => (next = items.length));
  return results;
}

function orAbsent<T>(request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) => {
    if (!isAbsence(error)) throw error;
    return undefined;
  });
}
