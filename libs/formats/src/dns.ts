import type { View } from '#manifest';
import { a2aAgents, agentCardPath } from './a2a/agent-card.js';
import { agentCapabilities } from './agent-capabilities.js';
import { urlOf } from './links.js';
import { serversWithCards, serverCardPath } from './mcp/server-card.js';
import { adaptName } from './names.js';
import { shortened } from './text.js';
import { type DnsRecord, fitsDns, isDnsName, MAX_STRING_BYTES, svcb, txt } from './zone.js';

/** The labels before a host. `pointer` is Frontdesk's own: no draft gives a document's address in a TXT record. */
export const DNS_LABELS = { pointer: '_frontdesk._agents', index: '_index._agents', aid: '_agent' } as const;
export const POINTER_VERSION = 'frontdesk1';

const LABEL = /^[a-z0-9]+(?:-[a-z0-9]+)*$/;
const MAX_AID_TEXT_BYTES = 60;
/** AID's words for a method. OAuth is missing, since AID names a flow and a manifest does not. */
const AID_AUTH = new Map([
  ['', 'none'],
  ['mtls', 'mtls'],
  ['basic', 'basic'],
  ['api_key', 'apikey'],
]);

/** A server or agent that can be reached over https, which is all that the drafts allow. */
interface Service {
  label: string;
  protocol: 'mcp' | 'a2a';
  url: URL;
  cardPath: string;
  description?: string;
  version?: string;
  capabilities: string[];
  auth: string[];
}

/** The records for each of a domain's hosts. Without a registry, a host is taken to serve its documents itself. */
export function dnsRecords(view: View, registry?: string): DnsRecord[] {
  const services = servicesOf(view);
  return view.hosts.filter(isDnsName).flatMap((host) => recordsAt(host, view, services, registry).filter(fitsDns));
}

function recordsAt(host: string, view: View, all: Service[], registry: string | undefined): DnsRecord[] {
  const context = { publicUrl: registry ?? `https://${host}`, isStaticSite: !registry };
  const publisher = secureUrl(context.publicUrl);
  const services = all.filter(({ label }) => isDnsName(`${label}.${host}`));
  const document = urlOf(view, context, agentCapabilities.path);
  const records = [txt(`${DNS_LABELS.pointer}.${host}`, [fields({ v: POINTER_VERSION, u: document })])];

  // SVCB names a host but no path, so it cannot name a registry that is served under one.
  if (publisher?.pathname === '/' && serversWithCards(view).length + a2aAgents(view).length > 0) {
    const labels = [DNS_LABELS.index, '_entries._agents', ...(registry ? ['_search._agents'] : [])];
    records.push(...labels.map((label) => svcb(`${label}.${host}`, publisher)));
  }
  const [first] = services;
  if (!first) return records;
  const index = services.map(({ label, protocol }) => `${label}:${protocol}`).join(',');
  return [
    ...records,
    txt(`${DNS_LABELS.index}.${host}`, [`agents=${index}`]),
    // AID allows a host only one record.
    txt(`${DNS_LABELS.aid}.${host}`, [aidOf(first)]),
    ...services.flatMap((service) =>
      agentRecords(`${service.label}.${host}`, service, registry && urlOf(view, context, service.cardPath)),
    ),
  ];
}

function servicesOf(view: View): Service[] {
  const servers = serversWithCards(view).flatMap((server): Service[] => {
    const url = secureUrl(server.primary_endpoint ?? server.endpoint);
    if (!url) return [];
    const { name, description, version, tools, auth_required: auth } = server;
    const described = { description, version, auth, capabilities: tools.map((tool) => tool.name) };
    return [{ label: labelOf(name), protocol: 'mcp', url, cardPath: serverCardPath(server), ...described }];
  });
  const taken = new Set(servers.map(({ label }) => label));
  const agents = a2aAgents(view).flatMap((agent): Service[] => {
    const { endpoint, version, skills = [], auth_required: auth = [] } = agent.a2a;
    const url = secureUrl(endpoint);
    if (!url) return [];
    // No name holds a line break, so this is no other entry's label.
    const label = labelOf(taken.has(labelOf(agent.name)) ? `${agent.name}\na2a` : agent.name);
    const described = { description: agent.description, version, auth, capabilities: skills.map(({ name }) => name) };
    return [{ label, protocol: 'a2a', url, cardPath: agentCardPath(agent), ...described }];
  });
  return [...servers, ...agents];
}

function agentRecords(name: string, { url, protocol, capabilities, version }: Service, cardUrl?: string): DnsRecord[] {
  const list = `capabilities=${capabilities.map((each) => adaptName(each, /^[\w.-]+$/)).join(',')},`;
  const strings = [
    // Readers take each string by itself, so the list ends with the last name that fits in one.
    ...(capabilities.length > 0 ? [list.slice(0, list.lastIndexOf(',', MAX_STRING_BYTES))] : []),
    ...(version ? [`version=${adaptName(version, /^[\w.+-]+$/)}`] : []),
  ];
  return [svcb(name, url, { alpn: protocol, key65400: cardUrl }), ...(strings.length > 0 ? [txt(name, strings)] : [])];
}

function aidOf({ url, protocol, auth, description = '' }: Service): string {
  // AID has no escape for its separator.
  const text = shortened(description.replaceAll(';', ','), 2 * MAX_AID_TEXT_BYTES);
  let length = MAX_AID_TEXT_BYTES;
  while (Buffer.byteLength(shortened(text, length)) > MAX_AID_TEXT_BYTES) length--;
  return fields({ v: 'aid2', u: url.href, p: protocol, a: AID_AUTH.get(auth.join()), s: shortened(text, length) });
}

function fields(values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .flatMap(([key, value]) => (value ? `${key}=${value.replaceAll(';', '%3B')}` : []))
    .join(';');
}

function labelOf(name: string): string {
  return adaptName(name, LABEL, 63);
}

function secureUrl(text = ''): URL | undefined {
  const url = URL.parse(text);
  return url?.protocol === 'https:' && isDnsName(url.hostname) ? url : undefined;
}
