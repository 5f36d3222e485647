import { LRUCache } from 'lru-cache';
import type { AgentCapabilities } from '#formats';
import { isOutage, type ProblemError, type UnreachableError } from '../errors.js';
import type { Reply } from '../reply.js';
import { documentIn, fetchDocument, type FetchOptions } from './fetch-document.js';
import { type Lifetime, lifetimeOf } from './lifetime.js';

const MAX_DOCUMENTS = 1000;
const MAX_CHARACTERS = 32 * 2 ** 20;

export interface Discovered {
  /** A fresh copy, which the caller may change. */
  document: AgentCapabilities;
  /** Whether the host is failing, so that this is its last good answer. */
  stale: boolean;
  /** When the host last sent or confirmed it. */
  checkedAt: Date;
  /** Why it is stale. */
  error?: ProblemError | UnreachableError;
}

export interface CacheOptions extends Omit<FetchOptions, 'token'> {
  staleIfErrorSeconds?: number;
}

interface CacheEntry {
  reply: Reply;
  checkedAt: number;
  lifetime?: Lifetime;
}

type Answer = CacheEntry & Pick<Discovered, 'error'>;

/** Discovery documents, kept apart for each address and token. */
export class DocumentCache {
  readonly #entries = new LRUCache<string, CacheEntry>({
    max: MAX_DOCUMENTS,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: ({ reply }, key) => reply.text.length + key.length,
  });
  readonly #requests = new Map<string, Promise<Answer>>();
  readonly #options: CacheOptions;
  readonly #now: () => number;

  constructor(options: CacheOptions, now: () => number = Date.now) {
    this.#options = options;
    this.#now = now;
  }

  async get(url: URL, token?: string, revalidate = false): Promise<Discovered> {
    const key = `${url.href} ${token ?? ''}`;
    // A request that is under way may be older than the change that the caller knows of.
    if (revalidate) await this.#requests.get(key)?.catch(() => {});
    const copy = this.#entries.get(key);
    const { reply, checkedAt, error }: Answer =
      copy && !revalidate && this.#isUsable(copy, 'fresh') ? copy : await this.#shared(key, url, token, copy);
    return { document: documentIn(reply), stale: !!error, checkedAt: new Date(checkedAt), ...(error && { error }) };
  }

  #shared(key: string, url: URL, token: string | undefined, copy: CacheEntry | undefined): Promise<Answer> {
    let request = this.#requests.get(key);
    if (!request) {
      request = this.#ask(key, url, token, copy).finally(() => this.#requests.delete(key));
      this.#requests.set(key, request);
    }
    return request;
  }

  async #ask(key: string, url: URL, token: string | undefined, copy: CacheEntry | undefined): Promise<Answer> {
    const checkedAt = this.#now();
    try {
      const etag = copy?.reply.headers.get('etag') ?? undefined;
      const received = await fetchDocument(url, etag, { ...this.#options, token });
      const reply = copy && etag && received.status === 304 ? confirmed(copy.reply, received) : received;
      if (reply === received) documentIn(reply);
      const rules = reply.headers.get('cache-control') ?? '';
      const lifetime = lifetimeOf(rules, received.headers.get('age'), this.#options.staleIfErrorSeconds);
      const latest = { reply, checkedAt, lifetime };
      if (lifetime) this.#entries.set(key, latest);
      else this.#entries.delete(key);
      return latest;
    } catch (error) {
      // A refusal evicts the document, so that a later outage cannot serve it again.
      if (!isOutage(error)) this.#entries.delete(key);
      else if (copy && this.#isUsable(copy, 'onError')) return { ...copy, error };
      throw error;
    }
  }

  #isUsable({ checkedAt, lifetime }: CacheEntry, use: keyof Lifetime): boolean {
    const age = (this.#now() - checkedAt) / 1000;
    // After the clock was set back, the age is not known.
    return age >= 0 && age < (lifetime?.[use] ?? 0);
  }
}

/** A 304 replaces the headers that it repeats. */
function confirmed(kept: Reply, notModified: Reply): Reply {
  const headers = new Headers(kept.headers);
  notModified.headers.forEach((value, name) => headers.set(name, value));
  return { ...kept, headers };
}
