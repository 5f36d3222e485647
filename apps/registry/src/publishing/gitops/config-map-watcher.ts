import { setMaxListeners } from 'node:events';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { isOutage } from '../../platform/database/outage.js';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import type { ConfigMapsConfig, DeclaredDomain } from '../../platform/settings/gitops-config.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import { Startup } from '../../state/replica/startup.js';
import { Cluster, Expired } from './cluster.js';
import { ConfigMapPublisher, ConcurrentUpdate } from './config-map-publisher.js';
import { followNamespace } from './follow-namespace.js';
import { SyncQueue } from './sync-queue.js';

/** A periodic sync catches what no event announces, such as a dependent that no longer requires a removed entry. */
const RESYNC_MS = 300_000;

/**
 * Decides when each domain's ConfigMaps are synced. A watch event only triggers a sync, and is never published itself.
 */
@Injectable()
export class ConfigMapWatcher implements OnModuleDestroy {
  private readonly stopping = new AbortController();
  private readonly reported = new Map<DeclaredDomain, string>();
  private watching?: Promise<void>;

  constructor(
    private readonly publisher: ConfigMapPublisher,
    private readonly follower: ChangeFollower,
    startup: Startup,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    // Each namespace's request or pause adds a listener to this signal.
    setMaxListeners(0, this.stopping.signal);
    const { configmaps, domains = [] } = settings.config;
    const watched = domains.filter(({ namespaces }) => namespaces.length > 0);
    if (!configmaps || watched.length === 0) return;
    startup.onceConnected(async () => {
      // Not awaited: reads do not depend on Kubernetes.
      this.watching = this.watch(configmaps, watched).catch(({ message }: Error) =>
        log.error(`configmaps: nothing is watched. ${message}`),
      );
    });
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.watching;
  }

  private async watch({ label_selector }: ConfigMapsConfig, domains: DeclaredDomain[]): Promise<void> {
    const { signal } = this.stopping;
    const cluster = await Cluster.open(this.settings.kubernetes, label_selector, signal);
    const queue = new SyncQueue<DeclaredDomain>((domain) => this.sync(cluster, domain));
    const syncAll = (): void => domains.forEach((domain) => queue.add(domain));
    const byOrgId = new Map(domains.map((domain) => [domain.org_id, domain]));
    this.follower.watch({
      reloaded: syncAll,
      // A grant may be what a refused ConfigMap was waiting for.
      applied: (changes) => {
        for (const { type, subject } of changes) {
          const domain = byOrgId.get(subject);
          if (domain && (type === 'domain.hosts_changed' || type === 'domain.created')) queue.add(domain);
        }
      },
    });

    const resync = setInterval(syncAll, RESYNC_MS).unref();
    const context = { log: this.log, signal };
    const follow = (domain: DeclaredDomain): Promise<void>[] =>
      [...new Set(domain.namespaces)].map((name) => followNamespace(cluster, name, () => queue.add(domain), context));
    await Promise.all(domains.flatMap(follow));
    clearInterval(resync);
    await queue.stop();
  }

  private async sync(cluster: Cluster, domain: DeclaredDomain): Promise<boolean> {
    try {
      await this.publisher.sync(cluster, domain);
      this.reported.delete(domain);
      return true;
    } catch (error) {
      if (error instanceof ConcurrentUpdate || error instanceof Expired || this.stopping.signal.aborted) return false;
      const { message } = error as Error;
      // The client's network errors have the same codes as the database's.
      const reason = isOutage(error) && (error as Error).name !== 'FetchError' ? 'The database is away.' : message;
      if (this.reported.get(domain) !== reason)
        this.log.warn({ org_id: domain.org_id }, `Cannot sync the ConfigMaps of "${domain.org_id}" yet. ${reason}`);
      this.reported.set(domain, reason);
      return false;
    }
  }
}
