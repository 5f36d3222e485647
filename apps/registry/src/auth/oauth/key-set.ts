import type { Dialler } from '#outbound';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { Logger } from '../../platform/logging/logger.js';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { fetchKeys, type SigningKey } from './fetch-keys.js';
import { documentReader } from './issuer-documents.js';

/** Requests can set off one fetch in this time, however many of them name an unknown key. */
const COOLDOWN_SECONDS = 5;
const MAX_RETRY_SECONDS = 60;

export interface KeySetOwner {
  log: Logger;
  dialler: Dialler;
  /** Tokens that were verified until now may no longer be good. */
  onChange(): void;
  /** Asked before each background fetch. */
  isWanted(): boolean;
}

/** One issuer's signing keys: refreshed in the background, and kept through an outage for a bounded time. */
export class KeySet {
  private keys?: SigningKey[];
  private fetching?: Promise<void>;
  private demandedAt = -Infinity;
  private failures = 0;
  private refreshTimer?: NodeJS.Timeout;
  private lapseTimer?: NodeJS.Timeout;
  private readonly stopped = new AbortController();

  constructor(
    private readonly config: IssuerConfig,
    private readonly owner: KeySetOwner,
  ) {}

  /** The keys with this id, or all of them for a token that names none. */
  async find(kid: string | undefined): Promise<SigningKey[]> {
    const matching = (): SigningKey[] | undefined => this.keys?.filter((key) => kid === undefined || key.kid === kid);
    if (!matching()?.length) await this.demand();
    const found = matching();
    if (found) return found;
    const message = "The keys of the token's issuer cannot be fetched. Try again shortly.";
    throw new FrontdeskError('issuer_unavailable', message, { retryAfterSeconds: COOLDOWN_SECONDS });
  }

  /** Never rejects. */
  refresh(): Promise<void> {
    return (this.fetching ??= this.fetch().finally(() => (this.fetching = undefined)));
  }

  stop(): void {
    this.stopped.abort();
    clearTimeout(this.refreshTimer);
    clearTimeout(this.lapseTimer);
  }

  private async demand(): Promise<void> {
    // The distance either way, so that setting the clock back does not hold up a rotation.
    if (this.fetching || Math.abs(Date.now() - this.demandedAt) < COOLDOWN_SECONDS * 1000) return this.fetching;
    this.demandedAt = Date.now();
    return this.refresh();
  }

  private async fetch(): Promise<void> {
    const { issuer, keys_refresh_seconds, keys_max_age_seconds } = this.config;
    const readDocument = documentReader(this.owner.dialler, this.config, this.stopped.signal);
    const outcome = await fetchKeys(this.config, readDocument).catch((error: Error) => error);
    if (this.stopped.signal.aborted) return;

    let seconds = Math.min(keys_refresh_seconds, keys_max_age_seconds / 2);
    if (Array.isArray(outcome)) this.accept(outcome);
    else {
      this.owner.log.warn({ issuer, reason: outcome.message }, "An issuer's keys cannot be fetched");
      seconds = Math.min(seconds, 2 ** this.failures++, MAX_RETRY_SECONDS);
    }
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => this.owner.isWanted() && void this.refresh(), seconds * 1000).unref();
  }

  private accept(keys: SigningKey[]): void {
    const before = this.keys;
    this.keys = keys;
    this.failures = 0;
    clearTimeout(this.lapseTimer);
    this.lapseTimer = setTimeout(() => this.lapse(), this.config.keys_max_age_seconds * 1000).unref();

    if (before && isSubset(before, keys) && isSubset(keys, before)) return;
    this.owner.log.info({ issuer: this.config.issuer, keys: keys.length }, "Loaded an issuer's keys");
    if (before) this.owner.onChange();
  }

  private lapse(): void {
    this.keys = undefined;
    this.owner.log.error({ issuer: this.config.issuer }, "An issuer's keys are too old to trust");
    this.owner.onChange();
  }
}

function isSubset(some: SigningKey[], all: SigningKey[]): boolean {
  return some.every(({ kid, alg, key }) =>
    all.some((other) => other.kid === kid && other.alg === alg && other.key.equals(key)),
  );
}
