import { readFileSync } from 'node:fs';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { readPublicKeys } from '#formats';
import { decodeText } from '#manifest';
import { deadlineIn, Dialler, msUntil, readSecret } from '#outbound';
import { type Get, type PeerCopy, PeerError, type PeerSource, readPeer } from '#peers';
import { LOGGER, type Logger } from '../platform/logging/logger.js';
import type { PeerSettings } from '../platform/settings/peer-settings.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import type { Failure } from '../state/records/peer-records.js';

/** The deadline for all of a peer's documents and pages together. */
export const READ_SECONDS = 240;
const REQUEST_MS = 20_000;

/** Reads a peer through the dialler. */
@Injectable()
export class PeerReader implements OnModuleDestroy {
  private readonly stopping = new AbortController();

  constructor(
    private readonly dialler: Dialler,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {}

  onModuleDestroy(): void {
    this.stopping.abort();
  }

  /** A peer's row can come from an import, so a file is read only if this replica's own configuration names it. */
  canRead({ name, url, key_file, token_file }: PeerSettings): boolean {
    if (key_file === undefined && token_file === undefined) return true;
    const own = this.settings.config.peers?.declared.find((peer) => peer.name === name);
    return own?.url === url && own.key_file === key_file && own.token_file === token_file;
  }

  /** Rejects only if this replica is stopping, which is no fault of the peer's. */
  async read(settings: PeerSettings, previous: PeerCopy | undefined): Promise<PeerCopy | Failure> {
    let access: [PeerSource, Get];
    try {
      access = [sourceOf(settings), this.getFor(settings)];
    } catch (error) {
      return { code: 'file_unusable', message: `Its key or token cannot be used: ${(error as Error).message}` };
    }
    const result = await readPeer(...access, previous, new Date()).catch((err: unknown): Failure => {
      if (err instanceof PeerError) return { code: err.code, message: err.message };
      this.log.error({ err, peer: settings.name }, 'Cannot read a peer');
      return { code: 'internal', message: 'Reading it failed unexpectedly. The log has the cause.' };
    });
    this.stopping.signal.throwIfAborted();
    return result;
  }

  private getFor({ url: origin, token_file }: PeerSettings): Get {
    const credential = token_file ? { origin, authorization: `Bearer ${readSecret(token_file)}` } : undefined;
    const deadline = deadlineIn(READ_SECONDS * 1000);
    const { signal } = this.stopping;
    return (url, headers) =>
      this.dialler.get(url, { headers, credential, signal, deadlineMs: Math.min(REQUEST_MS, msUntil(deadline)) });
  }
}

function sourceOf(settings: PeerSettings): PeerSource {
  const { url, type, org_id: orgId, include, exclude, key_file, host, max_age_seconds: maxAgeSeconds } = settings;
  const key = key_file ? decodeText(readFileSync(key_file)) : settings.key;
  const verify = key === undefined ? undefined : { keys: readPublicKeys(key), host, maxAgeSeconds };
  return { url, type, orgId, include, exclude, verify };
}
