import type { CapabilityDetail, DomainDetail, FrontdeskClient } from '#client';
import { type Entry, entryOf, type Server, type Tool } from '../ids.js';

/** A capability in its team, which knows who may see it and what its references mean. */
export interface Subject {
  capability: CapabilityDetail;
  team: DomainDetail;
  /** Absent only if a publish removed it between the two requests. */
  entry?: Entry;
  server?: Server;
  tool?: Tool;
}

export async function loadSubject(client: FrontdeskClient, id: string): Promise<Subject> {
  const capability = await client.capabilities.get(id);
  const team = await client.domains.get(capability.org_id);
  const entry = entryOf(team, capability);
  const server = entry?.kind === 'server' ? entry : undefined;
  const tool = capability.kind === 'tool' ? server?.tools.find(({ name }) => name === capability.name) : undefined;
  return { capability, team, entry, server, tool };
}
