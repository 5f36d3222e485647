import { Inject, Injectable } from '@nestjs/common';
import { currentFor, isNewFailure, type Observation, observe, type ProbeResult, type Server } from '#manifest';
import { Metrics } from '../../platform/metrics/metrics.js';
import { type Settings, SETTINGS } from '../../platform/settings/settings.js';
import { CatalogStore } from '../../state/catalog/catalog-store.js';
import { serverSubject } from '../../state/change-log/change.js';
import { ObservationStore } from './observation-store.js';
import { ProbeThread } from './probe-thread.js';
import { UptimeLog } from './uptime-log.js';

export interface Target {
  orgId: string;
  revision: number;
  server: Server;
}

export interface ProbeState {
  /** Whether the probe before this one was a miss. */
  missed?: boolean;
  /** Whether the manifest is new, so that the drift may differ even if the server does not. */
  fresh?: boolean;
}

/** Probes one server and records what is new. A probe that finds nothing new writes nothing but its count. */
@Injectable()
export class Prober {
  private readonly count: (status: ProbeResult['status']) => void;

  constructor(
    private readonly catalog: CatalogStore,
    private readonly thread: ProbeThread,
    private readonly store: ObservationStore,
    private readonly uptime: UptimeLog,
    @Inject(SETTINGS) private readonly settings: Settings,
    metrics: Metrics,
  ) {
    this.count = metrics.counter('frontdesk_probes_total', 'Probes of servers', 'status', ['up', 'down', 'blocked']);
  }

  /** Returns the state to pass to the server's next probe. */
  async probe(target: Target, { missed, fresh }: ProbeState): Promise<ProbeState> {
    const { orgId, server } = target;
    const known = currentFor(server, this.catalog.observationOf(orgId, server.name));
    const result = await this.thread.probe({
      orgId,
      endpoint: server.endpoint ?? '',
      fallbacks: server.fallback_endpoints ?? [],
      deadlineMs: this.settings.probeTimeoutSeconds * 1000,
      knownDigest: known?.offer?.digest,
    });
    this.count(result.status);
    this.uptime.count(serverSubject(orgId, server.name), result);

    if (!missed && isNewFailure(server, known, result)) return { missed: true, fresh };
    if (fresh || hasChanged(known, result)) {
      await this.store.record({ ...target, next: (stored) => observe(server, stored, result, new Date()) });
    }
    return {};
  }

  /** Probes for a caller who is waiting: a miss is retried at once instead of an interval later. */
  async probeNow(target: Target): Promise<void> {
    const next = await this.probe(target, {});
    if (next.missed) await this.probe(target, next);
  }
}

function hasChanged(known: Observation | undefined, result: ProbeResult): boolean {
  return (
    known?.status !== result.status ||
    known.reason !== result.reason ||
    known.fallback !== result.fallback ||
    known.protocol !== (result.protocol ?? known.protocol) ||
    known.open !== (result.open ?? known.open) ||
    known.offer?.digest !== (result.offer ?? known.offer)?.digest
  );
}
