import type { CapabilityDetail, DomainDetail, FrontdeskClient } from '#client';
import { type Entry, entryOf, type Server, type Tool } from '../ids.js';

/** A capability with its domain and entry, which say who may see it and what its references mean. */
export interface CapabilityContext {
  capability: CapabilityDetail;
  domain: DomainDetail;
  /** Absent only if a publish removed it between the two requests. */
  entry?: Entry;
  server?: Server;
  tool?: Tool;
}

export async function loadCapabilityContext(client: FrontdeskClient, id: string): Promise<CapabilityContext> {
  const capability = await client.capabilities.get(id);
  const domain = await client.domains.get(capability.org_id);
  const entry = entryOf(domain, capability);
  const server = entry?.kind === 'server' ? entry : undefined;
  const tool = capability.kind === 'tool' ? server?.tools.find(({ name }) => name === capability.name) : undefined;
  return { capability, domain, entry, server, tool };
}
