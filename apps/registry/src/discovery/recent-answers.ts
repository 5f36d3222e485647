import type { Format } from '#formats';
import type { Caller } from '#manifest';
import type { Encoding } from './encodings.js';
import type { PreparedDocument } from './prepared-document.js';

const MAX_HOSTS = 50_000;
const MAX_PER_HOST = 8;

interface Answer {
  caller: Caller;
  format: Format;
  encoding: Encoding;
  document: PreparedDocument;
}

/** A chain rather than an array, to touch as little memory as a read can. */
interface Link extends Answer {
  earlier: Link | undefined;
  length: number;
}

/** What each host last answered. It spares a repeated read the cache key, which costs a sixth of the whole request. */
export class RecentAnswers {
  private readonly byHost = new Map<string, Link>();

  find(host: string, caller: Caller, format: Format, encoding: Encoding): PreparedDocument | undefined {
    for (let link = this.byHost.get(host); link; link = link.earlier) {
      if (link.caller === caller && link.format === format && link.encoding === encoding) return link.document;
    }
    return undefined;
  }

  add(host: string, { caller, format, encoding, document }: Answer): void {
    if (this.byHost.size >= MAX_HOSTS) this.clear();
    const last = this.byHost.get(host);
    const earlier = last && last.length < MAX_PER_HOST ? last : undefined;
    this.byHost.set(host, { caller, format, encoding, document, earlier, length: (earlier?.length ?? 0) + 1 });
  }

  clear(): void {
    this.byHost.clear();
  }
}
