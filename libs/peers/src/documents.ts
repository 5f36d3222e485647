import { type Json, parseDocument } from './json.js';
import { PeerError } from './peer-error.js';
import { aFewAtATime, type Requests, type Validators } from './requests.js';

/** A document that a copy was made from. One without validators could not be fetched. */
export interface Visit {
  url: string;
  validators?: Validators;
  /** Set if it was fetched, but was not what it should be. */
  unusable?: true;
}

export interface Opened {
  json: Json;
  /** After redirects, which is what its links are relative to. */
  url: string;
}

/** Opens the documents that together make one copy, and notes them for the next run. */
export class Documents {
  readonly #requests: Requests;
  readonly #held: Map<string, Validators | undefined>;
  readonly #visits = new Map<string, Validators | undefined>();
  readonly #wasUnusable: Set<string>;
  #unusable = new Set<string>();
  readonly #failures = new Map<string, PeerError>();

  constructor(requests: Requests, held: Visit[] = []) {
    this.#requests = requests;
    this.#held = new Map(held.map(({ url, validators }) => [url, validators]));
    this.#wasUnusable = new Set(held.flatMap(({ url, unusable }) => (unusable ? url : [])));
  }

  /** Sorted, since requests finish in any order. */
  get visits(): Visit[] {
    return [...this.#visits.keys()]
      .toSorted()
      .map((url) => ({ url, validators: this.#visits.get(url), unusable: this.#unusable.has(url) || undefined }));
  }

  /** Asks conditionally for each document of the last run. If any differs, all must be opened again. */
  async areUnchanged(): Promise<boolean> {
    let isSame = this.#held.size > 0;
    await aFewAtATime([...this.#held], async ([url, held]) => {
      if (!isSame) return;
      const fetched = await this.#requests.attempt(() => this.#requests.fetch(url, held));
      const hasFailed = fetched instanceof PeerError;
      if (hasFailed) this.#failures.set(url, fetched);
      else this.#requests.keep(url, fetched);
      if (hasFailed ? held !== undefined : fetched.isChanged) isSame = false;
      this.#visits.set(url, hasFailed ? undefined : fetched.validators);
    });
    if (isSame) this.#unusable = this.#wasUnusable;
    else this.#visits.clear();
    return isSame;
  }

  async open(url: string): Promise<Opened> {
    this.#visits.set(url, undefined);
    if (this.#failures.has(url)) throw this.#failures.get(url);
    const fetched = await this.#requests.fetch(url);
    this.#visits.set(url, fetched.validators);
    return { json: parseDocument(fetched), url: fetched.url };
  }

  discard(url: string): void {
    this.#unusable.add(url);
  }

  /** Whether the last copy holds what this document said. */
  wasRead(url: string): boolean {
    return this.#held.get(url) !== undefined && !this.#wasUnusable.has(url);
  }
}
