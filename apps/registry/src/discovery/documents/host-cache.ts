import type { Caller } from '#manifest';
import type { Encoding } from '../../platform/http/encodings.js';
import type { PreparedDocument } from '../../platform/http/prepared-document.js';

const MAX_HOSTS = 50_000;
const MAX_PER_HOST = 8;

interface CacheKey {
  caller: Caller;
  encoding: Encoding;
}

/** A node of a linked list. It is flat, because over thousands of hosts each further object is a CPU cache miss. */
interface CacheNode extends CacheKey, PreparedDocument {
  next: CacheNode | undefined;
  length: number;
}

/**
 * The last `agent-capabilities.json` replies of each host. A hit skips building the cache key, which costs a sixth of
 * the whole request.
 */
export class HostCache {
  private readonly byHost = new Map<string, CacheNode>();

  find(host: string, caller: Caller, encoding: Encoding): PreparedDocument | undefined {
    for (let node = this.byHost.get(host); node; node = node.next) {
      if (node.caller === caller && node.encoding === encoding) return node;
    }
    return undefined;
  }

  add(host: string, { caller, encoding }: CacheKey, document: PreparedDocument): void {
    if (this.byHost.size >= MAX_HOSTS) this.clear();
    const last = this.byHost.get(host);
    const next = last && last.length < MAX_PER_HOST ? last : undefined;
    const { headers, body, tag, notModifiedHeaders } = document;
    const length = (next?.length ?? 0) + 1;
    this.byHost.set(host, { caller, encoding, headers, body, tag, notModifiedHeaders, next, length });
  }

  clear(): void {
    this.byHost.clear();
  }
}
