import { Inject, Injectable } from '@nestjs/common';
import { acceptOffer, type Observation, type Server } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { domainNotFound } from '../../platform/http/org-id.js';
import { type Settings, SETTINGS } from '../../platform/settings/settings.js';
import { CatalogStore } from '../../state/catalog/catalog-store.js';
import { ChangeLog } from '../../state/change-log/change-log.js';
import { ObservationStore, type Update } from '../runner/observation-store.js';
import { Prober, type Target } from '../runner/prober.js';

const REFRESHED_AT_ONCE = 50;

/** What a team does about its servers' state. */
@Injectable()
export class StatusService {
  constructor(
    private readonly catalog: CatalogStore,
    private readonly changes: ChangeLog,
    private readonly prober: Prober,
    private readonly store: ObservationStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async refresh(context: AuditContext, orgId: string, name?: string): Promise<void> {
    if (this.settings.probeSeconds === 0) {
      throw new FrontdeskError('probing_off', 'This registry does not probe, since FRONTDESK_PROBE_SECONDS is 0.');
    }
    const targets = this.targets(orgId, name).values();
    await this.changes.write(context, async (write) => write.audit({ server: name }));
    const worker = async (): Promise<void> => {
      for (const target of targets) await this.prober.probeNow(target);
    };
    await Promise.all(Array.from({ length: REFRESHED_AT_ONCE }, worker));
  }

  /** Makes the tools as last seen the ones to publish and to compare with. */
  accept(context: AuditContext, orgId: string, name: string, digest?: string): Promise<void> {
    const accepting = (server: Server, known: Observation | undefined): Observation | undefined => {
      if (digest !== undefined && digest !== known?.offer?.digest) {
        throw new FrontdeskError('offer_changed', 'The server has changed again. Review its status once more.');
      }
      return known && acceptOffer(server, known);
    };
    return this.changes.write(context, async (write) => {
      const updates = this.targets(orgId, name).map((target): Update => ({
        ...target,
        next: (known) => accepting(target.server, known),
      }));
      await this.store.apply(write, updates);
      write.audit({ server: name, digest });
    });
  }

  private targets(orgId: string, name: string | undefined): Target[] {
    const live = this.catalog.probedServersOf(orgId);
    if (!live) throw domainNotFound(orgId);
    const servers = live.servers.filter((server) => server.name === (name ?? server.name));
    if (name !== undefined && servers.length === 0) {
      throw new FrontdeskError('not_found', `"${orgId}" has no server of this name with an endpoint.`);
    }
    return servers.map((server) => ({ orgId, revision: live.revision, server }));
  }
}
