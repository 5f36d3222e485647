import type { ServerView, View } from '#manifest';
import type { Format, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { toJson } from '../text.js';
import { serversWithCards, serverCardPath } from './server-card.js';
import { serverJsonOf } from './server-json.js';

const SPEC_VERSION = '2026-01-21';

/**
 * Two conventions share this path: a list of servers, and a single server. With one server, it has the keys of both.
 */
export const mcpJson = {
  path: '/.well-known/mcp.json',
  mediaType: 'application/json; charset=utf-8',
  render(view: View, context: RenderContext): string | undefined {
    const carded = serversWithCards(view);
    if (carded.length === 0) return undefined;
    const servers = carded.map((server) => {
      const { endpoint, ...shared } = sharedFieldsOf(view, server);
      return { ...shared, url: endpoint, server_card: urlOf(view, context, serverCardPath(server)) };
    });
    const flat = carded.length === 1 ? flatFieldsOf(view, carded[0]!) : {};
    return toJson({ mcp: { spec_version: SPEC_VERSION, status: 'draft', servers }, ...flat });
  },
} satisfies Format;

function sharedFieldsOf({ org_id }: View, server: ServerView): { endpoint: string } & Record<string, unknown> {
  const { version, description, remotes } = serverJsonOf(org_id, server);
  const { name, auth_required: required, scopes } = server;
  return {
    name,
    description: server.description ?? description,
    version,
    endpoint: (remotes.find(({ url }) => url === server.endpoint) ?? remotes[0]!).url,
    transport: server.transport ?? 'http',
    auth: { type: required[0] ?? 'none', required: required.length > 1 ? required : undefined, scopes },
  };
}

function flatFieldsOf(view: View, server: ServerView): object {
  const { tools, resources = [], prompts = [] } = server;
  return {
    ...sharedFieldsOf(view, server),
    capabilities: {
      tools: tools.map(({ name, description, input_schema }) => ({ name, description, inputSchema: input_schema })),
      resources: resources.map(({ uri, name, description }) => ({ uri, name, description })),
      prompts: prompts.map(({ name, description }) => ({ name, description })),
    },
    links: view.homepage && { homepage: view.homepage },
  };
}
