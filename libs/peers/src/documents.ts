import { type Json, parseDocument } from './json.js';
import { PeerError } from './peer-error.js';
import { mapConcurrently, type Requests, type Validators } from './requests.js';

/** A document that a copy was made from. One without validators could not be fetched. */
export interface DocumentRecord {
  url: string;
  validators?: Validators;
  /** Set if it was fetched, but was not what it should be. */
  unusable?: true;
}

export interface OpenedDocument {
  json: Json;
  /** The document's address after redirects. Its links are relative to this. */
  url: string;
}

/** Opens the documents that together make one copy, and notes them for the next run. */
export class Documents {
  readonly #requests: Requests;
  readonly #cached: Map<string, Validators | undefined>;
  readonly #records = new Map<string, Validators | undefined>();
  readonly #wasUnusable: Set<string>;
  #unusable = new Set<string>();
  readonly #failures = new Map<string, PeerError>();

  constructor(requests: Requests, cached: DocumentRecord[] = []) {
    this.#requests = requests;
    this.#cached = new Map(cached.map(({ url, validators }) => [url, validators]));
    this.#wasUnusable = new Set(cached.flatMap(({ url, unusable }) => (unusable ? url : [])));
  }

  /** Sorted, since requests finish in any order. */
  get records(): DocumentRecord[] {
    return [...this.#records.keys()]
      .toSorted()
      .map((url) => ({ url, validators: this.#records.get(url), unusable: this.#unusable.has(url) || undefined }));
  }

  /** Asks conditionally for each document of the last run. If any differs, all must be opened again. */
  async areUnchanged(): Promise<boolean> {
    let isSame = this.#cached.size > 0;
    await mapConcurrently([...this.#cached], async ([url, cached]) => {
      if (!isSame) return;
      const fetched = await this.#requests.attempt(() => this.#requests.fetch(url, cached));
      const hasFailed = fetched instanceof PeerError;
      if (hasFailed) this.#failures.set(url, fetched);
      else this.#requests.keep(url, fetched);
      if (hasFailed ? cached !== undefined : fetched.isChanged) isSame = false;
      this.#records.set(url, hasFailed ? undefined : fetched.validators);
    });
    if (isSame) this.#unusable = this.#wasUnusable;
    else this.#records.clear();
    return isSame;
  }

  async open(url: string): Promise<OpenedDocument> {
    this.#records.set(url, undefined);
    if (this.#failures.has(url)) throw this.#failures.get(url);
    const fetched = await this.#requests.fetch(url);
    this.#records.set(url, fetched.validators);
    return { json: parseDocument(fetched), url: fetched.url };
  }

  discard(url: string): void {
    this.#unusable.add(url);
  }

  /** Whether the last copy holds what this document said. */
  wasRead(url: string): boolean {
    return this.#cached.get(url) !== undefined && !this.#wasUnusable.has(url);
  }
}
