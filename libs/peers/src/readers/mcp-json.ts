import { isObject, SECTIONS } from '#manifest';
import { compileListed, type RawEntry } from '../compile-domain.js';
import { type Json, linkOf, membersOf, objectOf, textOf, textsOf } from '../json.js';
import { fallbackOrgId } from '../org-id.js';
import type { ReadResult } from '../run.js';
import { checkShape, isOneServer, isWrapped } from '../shapes.js';
import { type LinkedRun, readLinked } from './linked.js';
import { cardFields, toolsOf } from './server-fields.js';

export function readMcpJson(run: LinkedRun): Promise<ReadResult> {
  return readLinked(run, async (documents) => {
    const { json, url } = await documents.open(run.url);
    checkShape('mcp-json', json, run.url);
    const about = {
      org_id: fallbackOrgId(run.source, run.url),
      homepage: linkOf(objectOf(json['links'])['homepage'], url),
    };
    return [await compileListed(run.source, run.url, about, rawEntriesOf(json, url))];
  });
}

function rawEntriesOf(json: Json, base: string): RawEntry[] {
  const mcp = isWrapped(json) ? objectOf(json['mcp']) : {};
  const flat = isOneServer(json) ? [json] : [];
  const services = membersOf(mcp['services']);
  const isServer = ({ type }: Json): boolean => type === undefined || /mcp/i.test(textOf(type) ?? '');
  const listed = [mcp['servers'], json['mcpServers'], json['servers']].flatMap(membersOf);
  // One document may hold a server in both shapes, and the flat one has its tools.
  const others = listed.filter(({ name }) => !flat.some((server) => server['name'] === name));
  const servers = [...flat, ...others, ...services.filter(isServer)];
  const apis = [
    ...services.filter((item) => !isServer(item)),
    ...[mcp['tools'], mcp['integrations']].flatMap(membersOf),
  ];
  return [
    ...servers.map((server) => ({ section: SECTIONS.server, fields: serverFields(server, base) })),
    ...apis.map((api) => ({ section: SECTIONS.api, fields: apiFields(api, base) })),
  ];
}

/** A server's fields, from a Server Card of any draft, or an item of an mcp.json. */
export function serverFields(stated: Json, base: string): Json {
  const server = { ...objectOf(stated['serverInfo']), ...stated };
  if (Array.isArray(server['remotes'])) {
    return { ...cardFields(server, base), name: textOf(server['name'])?.split('/').at(-1) };
  }
  const { name, description, capabilities, transport, links } = server;
  const connection = isObject(transport) ? transport : { type: transport ?? server['type'] };
  const address = server['endpoint'] ?? server['url'] ?? connection['endpoint'] ?? connection['url'];
  const auth = server['auth'] ?? server['authentication'];
  const { type, required, schemes, scopes } = objectOf(auth);
  return {
    name,
    description,
    title: textOf(server['title']),
    version: textOf(server['version']),
    source: linkOf(server['server_card'] ?? objectOf(links)['documentation'], base),
    endpoint: textOf(address)?.startsWith('/') ? linkOf(address, base) : address,
    transport: connection['type'] === 'sse' ? 'sse' : undefined,
    auth_required: required === false ? [] : [auth, type, required, schemes].flatMap(textsOf),
    scopes: textsOf(scopes),
    tags: textsOf(capabilities),
    tools: toolsOf(objectOf(capabilities)['tools']) ?? toolsOf(server['tools']),
  };
}

/** A service that need not speak MCP, so nothing may offer it as a server. */
function apiFields({ name, description, provider, capabilities, endpoint, url, base_url }: Json, base: string): Json {
  return {
    name,
    description: description ?? textOf(provider),
    tags: textsOf(capabilities),
    source: linkOf(endpoint ?? url ?? base_url, base),
  };
}
