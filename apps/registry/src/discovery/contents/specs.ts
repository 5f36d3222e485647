import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { decodeText, type HostedFile } from '#manifest';
import { FileStore } from '../../state/files/file-store.js';

/** Counted in bytes of JSON text. A parsed spec takes a few times as much. */
const CACHE_BYTES = 32 * 1024 * 1024;

/** Parsed API specs by digest. Ask only for what a caller's view names. */
@Injectable()
export class Specs {
  private readonly cache = new LRUCache<string, object, string>({
    maxSize: CACHE_BYTES,
    ignoreFetchAbort: true,
    fetchMethod: async (digest, _stale, { context: orgId, options }) => {
      const bytes = await this.files.read(orgId, digest);
      options.size = Math.min(bytes.length, CACHE_BYTES);
      return JSON.parse(decodeText(bytes)) as object;
    },
  });

  constructor(private readonly files: FileStore) {}

  read(orgId: string, { digest }: HostedFile): Promise<unknown> {
    return this.cache.fetch(digest, { context: orgId });
  }
}
