import { hash } from 'node:crypto';
import { toLabel } from '#manifest';
import { PEER_LIMITS } from './limits.js';
import type { Answer, Get } from './model.js';
import { PeerError, type PeerErrorCode, redactUrl, tooMany } from './peer-error.js';

const MAX_VALIDATOR_LENGTH = 256;
const MAX_REASON_LENGTH = 300;
const CODES: Record<number, PeerErrorCode> = {
  401: 'peer_refused',
  403: 'peer_refused',
  404: 'peer_not_found',
  410: 'peer_not_found',
};

/** How to tell that a document is still the one that was read. */
export interface Validators {
  digest: string;
  etag?: string;
  lastModified?: string;
}

export interface Fetched extends Answer {
  /** If false, the body may be empty. */
  isChanged: boolean;
  validators: Validators;
}

/** The requests of one run, within its limits. */
export class Requests {
  readonly #get: Get;
  readonly #headers: Record<string, string>;
  readonly #kept = new Map<string, Answer>();
  #count = 0;
  #bytes = 0;

  /** `headers` go with every request. */
  constructor(get: Get, headers: Record<string, string>) {
    this.#get = get;
    this.#headers = headers;
  }

  /** Sends a conditional request if `cached` is given. */
  async fetch(url: string, cached?: Validators): Promise<Fetched> {
    const answer = this.#kept.get(url) ?? (await this.#ask(url, cached));
    this.#kept.delete(url);
    if (answer.status === 304 && cached) return { ...answer, isChanged: false, validators: cached };
    if (answer.status !== 200) {
      throw new PeerError(CODES[answer.status] ?? 'peer_unreachable', `${redactUrl(url)} answered ${answer.status}.`);
    }
    if (answer.body.byteLength > PEER_LIMITS.documentBytes) {
      throw tooMany(`MiB in one document, at ${redactUrl(url)}`, PEER_LIMITS.documentBytes / 2 ** 20);
    }
    const validators = validatorsOf(answer);
    const isChanged = validators.digest !== cached?.digest;
    // Some servers give the present time as Last-Modified, which must not count as a change.
    return { ...answer, isChanged, validators: isChanged || validators.etag !== cached?.etag ? validators : cached! };
  }

  /** Answers the next `fetch` of this address, so that a look ahead costs no second request. */
  keep(url: string, answer: Answer): void {
    if (answer.status === 200) this.#kept.set(url, answer);
  }

  /** Turns a document's failure into a value. Having run out of requests or bytes still ends the run. */
  async attempt<T>(read: () => Promise<T>): Promise<T | PeerError> {
    try {
      return await read();
    } catch (thrown) {
      this.#checkLimits();
      if (thrown instanceof PeerError) return thrown;
      throw thrown;
    }
  }

  async #ask(url: string, cached: Validators | undefined): Promise<Answer> {
    this.#count++;
    this.#checkLimits();
    const headers = {
      ...this.#headers,
      accept: 'application/json, */*;q=0.8',
      ...(cached?.etag && { 'if-none-match': cached.etag }),
      // With an ETag the date adds nothing, and misses a second change within its second.
      ...(cached?.lastModified && !cached.etag && { 'if-modified-since': cached.lastModified }),
    };
    let answer: Answer;
    try {
      answer = await this.#get(url, headers);
    } catch (cause) {
      if (cause instanceof PeerError) throw cause;
      const reason = toLabel(cause instanceof Error ? cause.message : String(cause), MAX_REASON_LENGTH);
      throw new PeerError('peer_unreachable', `${redactUrl(url)} could not be read: ${reason}`, { cause });
    }
    this.#bytes += answer.body.byteLength;
    this.#checkLimits();
    return answer;
  }

  #checkLimits(): void {
    if (this.#count > PEER_LIMITS.requests) throw tooMany('requests in one run', PEER_LIMITS.requests);
    if (this.#bytes > PEER_LIMITS.bytes) throw tooMany('MiB in one run', PEER_LIMITS.bytes / 2 ** 20);
  }
}

function validatorsOf({ body, headers }: Answer): Validators {
  const usable = (value = ''): string | undefined =>
    value.length <= MAX_VALIDATOR_LENGTH && /^[ -~]+$/.test(value) ? value : undefined;
  return {
    digest: hash('sha256', body, 'base64url'),
    etag: usable(headers['etag']),
    lastModified: usable(headers['last-modified']),
  };
}

/**
 * Runs a few at a time, and returns the results in the order of `items`. After a failure no more are started, and none
 * is left running.
 */
export async function mapConcurrently<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const failures: unknown[] = [];
  const queue = items.entries();
  const drain = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.length > 0) return;
      results[index] = await work(item);
    }
  };
  const workers = Array.from({ length: PEER_LIMITS.requestsAtOnce }, drain);
  await Promise.all(workers.map((worker) => worker.catch((thrown: unknown) => failures.push(thrown))));
  if (failures.length > 0) throw failures[0];
  return results;
}
