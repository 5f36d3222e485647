import { isObject, SECTIONS, STOCK_SECTIONS } from '#manifest';
import { isCollection, type Json, objectOf, textOf } from './json.js';
import type { KnownPeerType } from './model.js';
import { invalid } from './peer-error.js';

/** What makes a document one of a format. A list may be empty, but must be there. The first that fits is chosen. */
const SHAPES: Record<KnownPeerType, { name: string; fits: (json: Json) => boolean }> = {
  frontdesk: {
    name: "a Frontdesk's index of domains",
    fits: ({ registry, domains }) => typeof registry === 'string' && Array.isArray(domains),
  },
  'agent-capabilities': {
    name: "a domain's agent-capabilities.json",
    fits: (json) =>
      isCollection(json[SECTIONS.server]) ||
      (typeof json['org_id'] === 'string' && STOCK_SECTIONS.some((section) => Array.isArray(json[section]))),
  },
  act: {
    name: 'an ACT manifest or index',
    fits: ({ act_version, index_url, nodes }) =>
      act_version !== undefined && (!!textOf(index_url) || Array.isArray(nodes)),
  },
  ard: { name: 'an ARD or AI catalogue', fits: ({ entries }) => Array.isArray(entries) },
  'mcp-registry': {
    name: "a page of an MCP Registry's servers",
    fits: ({ servers, metadata }) =>
      Array.isArray(servers) &&
      (isObject(metadata) || servers.length === 0 || servers.some((item) => isObject(objectOf(item)['server']))),
  },
  'mcp-json': {
    name: 'an mcp.json or a Server Card',
    fits: (json) =>
      isWrapped(json) || isOneServer(json) || isObject(json['mcpServers']) || isCollection(json['servers']),
  },
};

export function typeOf(json: Json): KnownPeerType | undefined {
  return (Object.keys(SHAPES) as KnownPeerType[]).find((type) => hasShape(type, json));
}

export function hasShape(type: KnownPeerType, json: Json): boolean {
  return SHAPES[type].fits(json);
}

export function checkShape(type: KnownPeerType, json: Json, url: string): void {
  if (hasShape(type, json)) return;
  const other = typeOf(json);
  throw invalid(url, `is not ${SHAPES[type].name}${other ? `; it looks like type "${other}"` : ''}`);
}

export function isWrapped(json: Json): boolean {
  const { spec_version, servers, services, integrations, tools } = objectOf(json['mcp']);
  const lists = [servers, services, integrations, tools].filter((list) => list !== undefined);
  return lists.length > 0 ? lists.every(isCollection) : spec_version !== undefined;
}

export function isOneServer({ name, serverInfo, endpoint, remotes, transport, capabilities, $schema }: Json): boolean {
  if (!textOf(name) && !isObject(serverInfo)) return false;
  const isCard = Array.isArray(remotes) || /server(?:-card)?\.schema\.json$/.test(textOf($schema) ?? '');
  return isCard || !!textOf(endpoint) || transport !== undefined || Array.isArray(objectOf(capabilities)['tools']);
}
