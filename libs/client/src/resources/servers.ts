import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** One of a domain's MCP servers. */
export class ServersResource extends Resource {
  /** Pass the `digest` of the status's `unaccepted`, so that only the changes that were reviewed are accepted. */
  async acceptChanges(orgId: string, server: string, acceptance: api.Acceptance): Promise<api.ServerStatus> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/servers/${server}/accept`, 'status', json(acceptance));
  }

  async getUptime(orgId: string, server: string): Promise<api.Uptime> {
    return this.requests.call('GET', route`/v1/domains/${orgId}/servers/${server}/uptime`, 'hours');
  }
}
