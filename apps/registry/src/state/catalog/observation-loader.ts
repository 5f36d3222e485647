import { Injectable } from '@nestjs/common';
import type { Observation } from '#manifest';
import { Database } from '../../platform/database/database.js';
import { ChangeFollower } from '../change-log/change-follower.js';
import { parseServerSubject, type Projection } from '../change-log/change.js';
import { CatalogStore } from './catalog-store.js';

const PAGE_SIZE = 200;

/** Fills the catalog with what the probes found. */
@Injectable()
export class ObservationLoader implements Projection<[string, Observation]> {
  readonly topic = 'server';
  private readonly loaded = new Map<string, Observation>();

  constructor(
    private readonly database: Database,
    private readonly catalog: CatalogStore,
    follower: ChangeFollower,
  ) {
    follower.register(this);
  }

  async loadAll(): Promise<void> {
    const stored = await this.database.observation.findMany({ select: { subject: true } });
    await this.refresh([...new Set([...this.loaded.keys(), ...stored.map((row) => row.subject)])]);
  }

  async refresh(subjects: string[]): Promise<void> {
    for (let start = 0; start < subjects.length; start += PAGE_SIZE) {
      const page = subjects.slice(start, start + PAGE_SIZE);
      const rows = await this.database.observation.findMany({
        where: { subject: { in: page } },
        omit: { drift: true },
      });
      const states = new Map(rows.map((row) => [row.subject, JSON.parse(row.state) as Observation]));
      for (const subject of page) this.load(subject, states.get(subject));
    }
  }

  save(): [string, Observation][] {
    return [...this.loaded];
  }

  restore(records: [string, Observation][]): void {
    for (const [subject, observation] of records) this.load(subject, observation);
  }

  private load(subject: string, observation: Observation | undefined): void {
    const { orgId, server } = parseServerSubject(subject);
    this.catalog.observe(orgId, server, observation);
    if (observation) this.loaded.set(subject, observation);
    else this.loaded.delete(subject);
  }
}
