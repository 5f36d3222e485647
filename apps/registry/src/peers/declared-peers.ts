import { Inject, Injectable } from '@nestjs/common';
import type { PeerSettings } from '../platform/settings/peer-settings.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import { isSame } from '../state/catalog/server-history.js';
import { ChangeLog } from '../state/change-log/change-log.js';
import { Startup } from '../state/replica/startup.js';
import { PeerIndex } from './peer-index.js';
import { dropPeer, putPeer } from './peer-writes.js';

/** Makes the database agree with the configuration file's `peers`. The replica that starts last decides. */
@Injectable()
export class DeclaredPeers {
  constructor(
    private readonly changes: ChangeLog,
    private readonly index: PeerIndex,
    startup: Startup,
    @Inject(SETTINGS) { config: { peers } }: Settings,
  ) {
    if (peers) startup.onceConnected(() => this.apply(peers.declared));
  }

  /** Uses one write for each peer, because removing a large copy takes a while. */
  private async apply(declared: PeerSettings[]): Promise<void> {
    const names = new Set(declared.map(({ name }) => name));
    for (const { declared: wasDeclared, settings } of this.index.all())
      if (wasDeclared && !names.has(settings.name))
        await this.changes.record((write) => dropPeer(write, settings.name));
    for (const settings of declared) {
      const known = this.index.named(settings.name);
      if (known?.declared && isSame(known.settings, settings)) continue;
      await this.changes.record(async (write) => void (await putPeer(write, settings, true)));
    }
  }
}
