import {
  configNameOf,
  configText,
  MCP_CLIENTS,
  type McpClientName,
  reachesDirectly,
  serverArgumentOf,
  wouldExpand,
  shellCommand,
} from '#client';
import type { Server } from '../ids.js';

type Target = Pick<Server, 'name' | 'endpoint' | 'transport' | 'auth_required'>;

export interface Setup {
  /** What `command` writes. */
  config: string;
  command: string;
  /** Why the client goes through `frontdesk mcp`, if it does. */
  bridgeReason?: string;
}

/** Why no MCP client can use the server, if none can. */
export function unusableReasonOf({ endpoint }: Target): string | undefined {
  if (!endpoint) return 'This server has no endpoint. Ask its team how to run it.';
  if (/^https?:\/\//i.test(endpoint) && URL.parse(endpoint)) return undefined;
  return 'MCP clients need an http:// or https:// endpoint, and this server has another kind, such as gRPC. Call it from your own code.';
}

/** The server must be usable: see `unusableReasonOf`. */
export function planSetup(clientName: McpClientName, registryUrl: string, orgId: string, server: Target): Setup {
  const client = MCP_CLIENTS[clientName];
  const argument = serverArgumentOf(orgId, server.name);
  const bridgeReason = bridgeReasonOf(clientName, server);
  const entry = bridgeReason
    ? client.local({ command: 'frontdesk', args: ['mcp', '--server', argument], env: { FRONTDESK_URL: registryUrl } })
    : client.remote!({ url: server.endpoint!, transport: server.transport });
  const flags = [...(bridgeReason ? ['--command', 'frontdesk'] : []), '--url', registryUrl];
  return {
    config: configText(client, configNameOf(orgId, server.name), entry),
    command: shellCommand('frontdesk', 'connect', clientName, argument, ...flags),
    bridgeReason,
  };
}

function bridgeReasonOf(
  clientName: McpClientName,
  { endpoint = '', transport, auth_required }: Target,
): string | undefined {
  const client = MCP_CLIENTS[clientName];
  if (!client.remote) return `${client.title}'s file holds only local servers`;
  if (!reachesDirectly(client, transport))
    return `${client.title} does not speak this server's older transport, HTTP+SSE`;
  if (wouldExpand(endpoint)) return 'The endpoint holds "${", which a client would replace with one of your variables';
  return auth_required.includes('mtls') ? 'This server asks for a client certificate' : undefined;
}
