import { Inject, Injectable } from '@nestjs/common';
import type { PeerCopy } from '#peers';
import { LOGGER, type Logger } from '../platform/logging/logger.js';
import { ChangeFollower } from '../state/change-log/change-follower.js';
import type { Failure, KnownPeer, SyncState } from '../state/records/peer-records.js';
import { CopyStore } from './copy-store.js';
import { PeerIndex } from './peer-index.js';
import { PeerReader } from './peer-reader.js';
import { planSync, type SyncPlan } from './sync-plan.js';

export type Outcome = Pick<SyncPlan, 'changed' | 'removed'>;

const NOTHING: Outcome = { changed: 0, removed: 0 };
const ATTEMPTS = 3;
/**
 * Used after new settings or a crash. Everything is read again, but the stored domains still guard against loss and
 * replay.
 */
const NEVER_SYNCED: SyncState = { type: 'agent-capabilities', state: null, warnings: [] };

/** Brings the stored copy of a peer up to date. */
@Injectable()
export class PeerSync {
  /** The last copy read, if it differs from the stored one only in its cache validators, such as ETags. */
  private readonly unstored = new WeakMap<KnownPeer, PeerCopy>();
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly index: PeerIndex,
    private readonly reader: PeerReader,
    private readonly store: CopyStore,
    private readonly follower: ChangeFollower,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  /** Syncs a peer. It waits for a running sync first, since that one may have read the peer before it changed. */
  run(name: string): Promise<Outcome> {
    const run = Promise.resolve(this.queues.get(name)).then(() => this.untilStored(name));
    const tail: Promise<unknown> = run
      .catch(() => {})
      .then(() => this.queues.get(name) === tail && this.queues.delete(name));
    this.queues.set(name, tail);
    return run;
  }

  private async untilStored(name: string): Promise<Outcome> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      await this.follower.catchUp();
      const peer = this.index.named(name);
      const outcome = peer && this.reader.canRead(peer.settings) ? await this.sync(peer) : NOTHING;
      if (outcome) return outcome;
    }
    return NOTHING;
  }

  /** Returns undefined if another write to the peer came first. */
  private async sync(peer: KnownPeer): Promise<Outcome | undefined> {
    const previous = this.unstored.get(peer) ?? storedCopyOf(peer);
    const copy = await this.reader.read(peer.settings, previous);
    if ('code' in copy) return this.fail(peer, copy);
    const plan = copy === previous ? { ...NOTHING, batches: [] } : planSync(peer, copy);
    if ('code' in plan) return this.fail(peer, plan);

    const { batches, ...outcome } = plan;
    const { domains: _domains, ...reading } = copy;
    if (batches.length > 0) return (await this.store.store(peer, batches, reading)) ? outcome : undefined;
    this.unstored.set(peer, copy);
    await this.store.setFailure(peer, undefined);
    return outcome;
  }

  private async fail(peer: KnownPeer, failure: Failure): Promise<Outcome> {
    if (!peer.stale) this.log.warn({ peer: peer.settings.name, ...failure }, 'A peer is stale');
    await this.store.setFailure(peer, failure);
    return NOTHING;
  }
}

function storedCopyOf({ reading = NEVER_SYNCED, domains }: KnownPeer): PeerCopy {
  return { ...reading, domains: Array.from(domains.values(), ({ copy }) => copy) };
}
