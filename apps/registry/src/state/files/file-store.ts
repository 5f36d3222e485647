import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type Blobs, type Manifest, storedFilesOf } from '#manifest';
import { Database, type Transaction } from '../../platform/database/database.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';

const CACHE_BYTES = 64 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = 500;

/**
 * Files by domain and digest. Domains share no files, so knowing a digest does not reach another domain's. It does not
 * check visibility: ask only for what a caller's view names.
 */
@Injectable()
export class FileStore {
  private readonly cache = new LRUCache<string, Uint8Array, { orgId: string; digest: string }>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (bytes) => bytes.length + ENTRY_OVERHEAD_BYTES,
    ignoreFetchAbort: true,
    fetchMethod: async (_key, _stale, { context }) =>
      (await this.readAll(context.orgId, [context.digest])).get(context.digest),
  });

  constructor(private readonly database: Database) {}

  async read(orgId: string, digest: string): Promise<Uint8Array> {
    const bytes = await this.cache.fetch(`${orgId} ${digest}`, { context: { orgId, digest } });
    if (!bytes) throw new FrontdeskError('not_found', 'This file is no longer kept.');
    return bytes;
  }

  /** Reads files by digest, leaving out those that are not stored. */
  async readAll(orgId: string, digests: string[]): Promise<Blobs> {
    if (digests.length === 0) return new Map();
    const { rows } = await this.database.pool.query<{ digest: string; bytes: Buffer }>(
      'SELECT digest, bytes FROM files WHERE org_id = $1 AND digest = ANY($2)',
      [orgId, digests],
    );
    return new Map(rows.map(({ digest, bytes }) => [digest, bytes]));
  }

  async missing(orgId: string, digests: string[]): Promise<string[]> {
    const rows = await this.database.$queryRaw<{ digest: string }[]>`
      SELECT digest FROM files WHERE org_id = ${orgId} AND digest = ANY(${digests})`;
    return without(digests, rows);
  }
}

/** Makes every file of the manifest last as long as that revision. `blobs` must hold those that are new. */
export async function keepFiles(
  tx: Transaction,
  manifest: Manifest,
  revision: number,
  blobs: Blobs = new Map(),
): Promise<void> {
  const orgId = manifest.org_id;
  const digests = storedFilesOf(manifest).map(({ digest }) => digest);
  if (digests.length === 0) return;
  // The update locks the rows, so a sweep cannot take one between this and the commit.
  const kept = await tx.$queryRaw<{ digest: string }[]>`
      UPDATE files SET last_revision = ${revision} WHERE org_id = ${orgId} AND digest = ANY(${digests}) RETURNING digest`;
  await addFiles(tx, without(digests, kept), blobs, { orgId, lastRevision: revision });
}

export async function addFiles(
  tx: Transaction,
  digests: string[],
  blobs: Blobs,
  columns: { orgId: string; lastRevision: number; held?: true },
): Promise<void> {
  const missing = digests.filter((digest) => !blobs.has(digest));
  if (missing.length > 0) throw filesMissing(missing);
  await tx.file.createMany({
    data: digests.map((digest) => ({ ...columns, digest, bytes: Buffer.from(blobs.get(digest)!) })),
  });
}

export function filesMissing(names: string[]): FrontdeskError {
  const others = names.length > 1 ? ` and ${names.length - 1} more` : '';
  return new FrontdeskError(
    'files_missing',
    `Neither the bundle nor the registry has ${names[0]}${others}. Publish again.`,
  );
}

export function without(digests: string[], rows: { digest: string }[]): string[] {
  const present = new Set(rows.map(({ digest }) => digest));
  return [...new Set(digests)].filter((digest) => !present.has(digest));
}
