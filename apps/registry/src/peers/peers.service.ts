import { Injectable } from '@nestjs/common';
import type * as api from '#client/schemas';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../platform/http/audit-context.js';
import { faultOf, isPinned, MAX_PEERS, named, shownUrl } from '../platform/settings/peer-settings.js';
import { Catalog } from '../state/catalog/catalog.js';
import { ChangeFollower } from '../state/change-log/change-follower.js';
import { ChangeLog } from '../state/change-log/change-log.js';
import type { KnownPeer } from '../state/records/peer-records.js';
import { PeerIndex } from './peer-index.js';
import { PeerReader } from './peer-reader.js';
import { PeerSync } from './peer-sync.js';
import { dropPeer, putPeer } from './peer-writes.js';

const SHADOWED_SHOWN = 100;

@Injectable()
export class PeersService {
  constructor(
    private readonly index: PeerIndex,
    private readonly catalog: Catalog,
    private readonly changes: ChangeLog,
    private readonly follower: ChangeFollower,
    private readonly reader: PeerReader,
    private readonly syncs: PeerSync,
  ) {}

  list(): api.PeerList {
    return { peers: this.index.all().map((peer) => this.describe(peer)) };
  }

  /** Adding a peer that is there with the same settings changes nothing, so a set-up script can run again. */
  async add(context: AuditContext, fields: api.PeerFields): Promise<{ peer: api.Peer; created: boolean }> {
    const settings = named(fields);
    const fault = faultOf(settings);
    if (fault) throw new FrontdeskError('request_invalid', fault);
    const { name } = settings;
    const created = await this.changes.write(context, async (write) => {
      const row = await write.tx.peer.findUnique({ where: { name }, select: { settings: true } });
      if (row?.settings === JSON.stringify(settings)) return false;
      if (row) throw new FrontdeskError('already_exists', `The peer "${name}" exists with other settings.`);
      if ((await write.tx.peer.count()) >= MAX_PEERS)
        throw new FrontdeskError('too_many', `There may be at most ${MAX_PEERS} peers.`);
      return putPeer(write, settings, false);
    });
    return { peer: this.describe(this.get(name)), created };
  }

  remove(context: AuditContext, name: string): Promise<void> {
    return this.changes.write(context, async (write) => {
      const row = await write.tx.peer.findUnique({ where: { name }, select: { declared: true } });
      if (!row) throw peerNotFound(name);
      if (row.declared)
        throw new FrontdeskError('wrong_state', `The configuration file declares "${name}". Remove it there.`);
      await dropPeer(write, name);
    });
  }

  /** A peer that cannot be read is no error: the answer says that it is stale, and why. */
  async sync(context: AuditContext, name: string): Promise<api.PeerSync> {
    await this.follower.catchUp();
    if (!this.reader.canRead(this.get(name).settings))
      throw new FrontdeskError('wrong_state', `This replica's configuration does not name the files of "${name}".`);
    const outcome = await this.syncs.run(name);
    await this.changes.write(context, async ({ audit }) => audit({ peer: name, ...outcome }));
    return { peer: this.describe(this.get(name)), ...outcome };
  }

  private get(name: string): KnownPeer {
    const peer = this.index.named(name);
    if (!peer) throw peerNotFound(name);
    return peer;
  }

  private describe(peer: KnownPeer): api.Peer {
    const { key: _key, key_file: _keyFile, token_file: _tokenFile, ...settings } = peer.settings;
    const { declared, reading, stale, changedAt, domains } = peer;
    const shadowed = [...domains.keys()].filter(
      (orgId) => this.catalog.isLocal(orgId) || this.index.ownerOf(orgId) !== peer,
    );
    const unlessStale = reading ? 'ok' : 'pending';
    return {
      ...settings,
      url: shownUrl(settings.url),
      pinned: isPinned(peer.settings),
      declared,
      format: reading?.type,
      status: stale ? 'stale' : unlessStale,
      stale_since: stale?.since,
      stale_reason: stale?.code,
      stale_detail: stale?.message,
      changed_at: changedAt,
      domains: domains.size,
      entries: [...domains.values()].reduce((sum, { copy }) => sum + copy.manifest.entries.length, 0),
      shadowed: shadowed.toSorted().slice(0, SHADOWED_SHOWN),
      warnings: reading?.warnings ?? [],
    };
  }
}

function peerNotFound(name: string): FrontdeskError {
  return new FrontdeskError('peer_not_found', `No peer is named "${name}".`);
}
