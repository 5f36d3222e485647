import pg from 'pg';
import { connectionTo } from '../../platform/database/pool.js';
import type { Settings } from '../../platform/settings/settings.js';
import { CHANGES_CHANNEL } from './change.js';

const RECONNECT_MS = 1000;

/** Listens for other replicas' commits. It only speeds things up, so its failures are left for polling to report. */
export class ChangeListener {
  private client?: pg.Client;
  private retry?: NodeJS.Timeout;

  constructor(
    private readonly settings: Settings,
    private readonly onChange: () => void,
    private readonly channel: string = CHANGES_CHANNEL,
  ) {}

  start(): void {
    const { directDatabaseUrl, databaseUrl } = this.settings;
    const client = new pg.Client({
      ...connectionTo(directDatabaseUrl ?? databaseUrl),
      application_name: 'frontdesk-listener',
    });
    const reconnect = (): void => {
      if (this.client !== client) return;
      this.stop();
      this.retry = setTimeout(() => this.start(), RECONNECT_MS);
    };
    this.client = client;
    client.on('notification', this.onChange).on('error', reconnect).on('end', reconnect);
    client
      .connect()
      .then(() => client.query(`LISTEN ${this.channel}`))
      .catch(reconnect);
  }

  stop(): void {
    clearTimeout(this.retry);
    const { client } = this;
    this.client = undefined;
    client?.end().catch(() => {});
  }
}
