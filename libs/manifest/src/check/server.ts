import type { Server } from '../model/manifest.js';
import { child, childrenOf, isNull, itemsOf, textOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import type { Report } from '../report.js';
import { readFields, wrongShape } from './fields.js';
import { lenient } from './lenient.js';
import { releaseFields } from './profile-schema.js';
import { authMethod, endpoint, NO_AUTH, searchFields, serverFields } from './schema.js';
import { missingTool, readTools } from './tools.js';
import type { DeclaredTools } from './tools.js';
import { nearMissCheck } from './unknown-keys.js';
import type { Access } from './visibility.js';

export const SERVER_KEYS = [...Object.keys(serverFields), ...Object.keys(releaseFields), 'tools', 'search'];

type Connection = Pick<Server, keyof typeof serverFields | keyof typeof releaseFields | 'tools' | 'search'>;

const checkSearchKeys = nearMissCheck({ ours: Object.keys(searchFields) });

/** What a server has beyond the keys of every entry. */
export function readConnection(body: MapNode, access: Access, report: Report): Connection {
  const stated = readFields(body, serverFields, report);
  const { version, title, transport } = readFields(body, releaseFields, lenient(report));
  const toolsNode = child(body, 'tools');
  const tools = toolsNode && readTools(toolsNode, access, report);
  const auth = stated.auth_required ?? (body.fields.has('auth_required') ? [] : authOfCapabilities(body));
  return {
    endpoint: stated.endpoint ?? endpointOfSnippets(body, report),
    fallback_endpoints: stated.fallback_endpoints,
    version,
    title,
    transport: transport === 'sse' ? transport : undefined,
    auth_required: auth.filter((method) => !NO_AUTH.has(method)),
    scopes: stated.scopes,
    tools: tools?.published,
    search: readSearch(child(body, 'search'), tools, report),
    pin: stated.pin || undefined,
  };
}

/** One dialect keeps the address in each client's configuration, at `install.mcp.<client>.snippet.url`. */
function endpointOfSnippets(body: MapNode, report: Report): string | undefined {
  const urls = childrenOf(child(child(body, 'install'), 'mcp')).flatMap((client) =>
    itemsOf(child(child(client, 'snippet'), 'url')),
  );
  const usable = urls.flatMap((url) => endpoint.safeParse(textOf(url)).data ?? []).filter((url) => !url.includes('${'));
  if (urls[0] && usable.length === 0) {
    report.warn(urls[0].at, {
      code: 'endpoint_dropped',
      message:
        'This address holds a credential or a placeholder, or is not a URL, so the server is listed without one.',
      fix: 'Give the server an "endpoint" that every caller can use.',
    });
  }
  // Sorted, so that the order of the clients does not matter.
  return usable.toSorted()[0];
}

function authOfCapabilities(body: MapNode): string[] {
  const methods = itemsOf(child(child(body, 'capabilities'), 'auth')).flatMap(
    (node) => authMethod.safeParse(textOf(node)).data || [],
  );
  // MCP's OAuth is OAuth 2. Vaguer words such as `token` are passed on, not guessed at.
  return [...new Set(methods.map((method) => (method === 'oauth' ? 'oauth2' : method)))];
}

function readSearch(node: Node | undefined, tools: DeclaredTools | undefined, report: Report): Server['search'] {
  if (node === undefined || isNull(node)) return undefined;
  if (node.type === 'map') checkSearchKeys(node, report);
  const { tool, query_arg = 'query' } = node.type === 'map' ? readFields(node, searchFields, report) : {};
  if (tool === undefined) {
    report.error(
      node.at,
      wrongShape('search', 'must name a tool', 'Write "search: { tool: search_docs, query_arg: query }".'),
    );
    return undefined;
  }
  if (tools && !tools.published.some(({ name }) => name === tool)) {
    const isPrivate = tools.privateNames.has(tool);
    report.warn(node.at, missingTool('search', isPrivate));
    if (isPrivate) return undefined;
  }
  return { tool, query_arg };
}
