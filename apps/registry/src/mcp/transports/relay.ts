import { randomUUID } from 'node:crypto';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeListener } from '../../state/change-log/change-listener.js';

const CHANNEL = 'frontdesk_mcp';
/** Behind a pooler that drops notifications, this is how long a relayed reply can wait. */
const POLL_MS = 250;
const RENEW_MS = 15_000;
/** After this, the streams of a replica that died count as closed. */
const LEASE = '1 minute';

interface LocalStream {
  owner: string;
  deliver: (message: string) => void;
}

/**
 * Carries replies to the replica that holds their stream. They travel in a table, since a notification is too small
 * for them and may never arrive. A replica with no stream does nothing here, and a local one works without Postgres.
 */
@Injectable()
export class Relay implements OnModuleDestroy {
  private readonly replica = randomUUID();
  private readonly held = new Map<string, LocalStream>();
  private readonly listener: ChangeListener;
  private timers: NodeJS.Timeout[] = [];
  private collecting = false;
  private isNotified = false;
  private failing = false;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.listener = new ChangeListener(settings, () => void this.collect(), CHANNEL);
  }

  /** Resolves once other replicas can find the stream. If that fails, the next renewal makes up for it. */
  async hold(id: string, owner: string, deliver: LocalStream['deliver']): Promise<void> {
    if (this.held.size === 0) this.start();
    const held = { owner, deliver };
    this.held.set(id, held);
    await this.attempt(() => this.announce([[id, held]]));
  }

  async drop(id: string): Promise<void> {
    this.held.delete(id);
    if (this.held.size === 0) this.stop();
    await this.attempt(() => this.database.mcpStream.deleteMany({ where: { id } }));
  }

  async ownerOf(id: string): Promise<string | undefined> {
    const [stream] = await this.database.$queryRaw<{ owner: string }[]>`
      SELECT owner FROM mcp_streams WHERE id = ${id}::uuid AND expires_at > now()`;
    return stream?.owner;
  }

  /** Returns whether the stream is still open. */
  async forward(id: string, message: string): Promise<boolean> {
    const stored = await this.database.$executeRaw`
      WITH reply AS (
        INSERT INTO mcp_replies (stream_id, message)
        SELECT id, ${message} FROM mcp_streams WHERE id = ${id}::uuid FOR KEY SHARE
        RETURNING id
      )
      SELECT pg_notify(${CHANNEL}, '') FROM reply`;
    return stored > 0;
  }

  onModuleDestroy(): void {
    this.stop();
  }

  private start(): void {
    this.listener.start();
    this.timers = [
      setInterval(() => void this.collect(), POLL_MS),
      setInterval(() => void this.attempt(() => this.announce([...this.held])), RENEW_MS),
    ];
  }

  private stop(): void {
    this.listener.stop();
    this.timers.splice(0).forEach(clearInterval);
  }

  /** Starts or renews leases, and clears away those that have run out. */
  private async announce(streams: [string, LocalStream][]): Promise<void> {
    const [ids, owners] = [streams.map(([id]) => id), streams.map(([, { owner }]) => owner)];
    await this.database.$executeRaw`
      INSERT INTO mcp_streams (id, owner, replica, expires_at)
      SELECT id, owner, ${this.replica}::uuid, now() + ${LEASE}::interval
      FROM unnest(${ids}::uuid[], ${owners}::text[]) AS held (id, owner)
      ON CONFLICT (id) DO UPDATE SET expires_at = excluded.expires_at`;
    await this.database.$executeRaw`DELETE FROM mcp_streams WHERE expires_at < now()`;
  }

  /** Collects replies in one loop at a time, so that they keep their order and a slow database is not flooded. */
  private async collect(): Promise<void> {
    this.isNotified = true;
    if (this.collecting) return;
    this.collecting = true;
    while (this.isNotified && this.held.size > 0) {
      this.isNotified = false;
      await this.attempt(() => this.deliverWaiting());
    }
    this.collecting = false;
  }

  private async deliverWaiting(): Promise<void> {
    const replies = await this.database.$queryRaw<{ stream_id: string; message: string }[]>`
      WITH taken AS (
        DELETE FROM mcp_replies reply USING mcp_streams stream
        WHERE stream.id = reply.stream_id AND stream.replica = ${this.replica}::uuid
        RETURNING reply.*
      )
      SELECT stream_id, message FROM taken ORDER BY id`;
    for (const { stream_id, message } of replies) this.held.get(stream_id)?.deliver(message);
  }

  private async attempt(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.log.warn({ err: error }, 'Cannot relay legacy MCP replies between replicas');
      this.failing = true;
    }
  }
}
