import { isObject, quote, SECTIONS, type ServerStatus, toLabel } from '#manifest';
import { compileListed, type RawEntry } from '../compile-domain.js';
import { isCollection, type Json, linkOf, membersOf, timestampOf, objectOf, textOf, textsOf } from '../json.js';
import type { PeerDomain, PeerServerState, PeerSource } from '../model.js';
import { fallbackOrgId, statedOrgId } from '../org-id.js';
import { invalid } from '../peer-error.js';
import { checkShape } from '../shapes.js';
import { toolsOf } from './server-fields.js';

const KNOWN_STATUSES: unknown[] = ['up', 'down', 'blocked'] satisfies ServerStatus[];
const MAX_REASON_LENGTH = 100;

/** `base` is the document's address after redirects. */
export async function toDomain(
  source: PeerSource,
  json: Json,
  url: string,
  base: string,
): Promise<PeerDomain & { warnings: string[] }> {
  checkShape('agent-capabilities', json, url);
  const stated = textOf(json['org_id']);
  const about = {
    org_id: stated ? statedOrgId(stated) : fallbackOrgId(source, url),
    description: textOf(json['description']),
    contact: textOf(json['contact']),
    supported_protocols: textsOf(json['supported_protocols']),
  };
  const sections = [
    ...Object.values(SECTIONS).map((section) => [section, json[section]] as const),
    ...Object.entries(objectOf(json['other'])),
  ];
  const rawEntries = sections.flatMap(([section, listed]): RawEntry[] => {
    if (listed != null && !isCollection(listed)) throw invalid(url, 'has a list of entries that is not a list');
    const fieldsOf = section === SECTIONS.server ? serverFields : assetFields;
    return membersOf(listed).map((item) => ({ section, fields: fieldsOf(item, base) }));
  });
  const { manifest, warnings } = await compileListed(source, url, about, rawEntries);
  if (stated && stated !== about.org_id)
    warnings.push(`${quote(stated)} is not a valid org id, so the domain is listed as ${about.org_id}.`);

  const kept = new Set(manifest.entries.flatMap(({ kind, name }) => (kind === 'server' ? name : [])));
  const states = membersOf(json[SECTIONS.server]).flatMap((server) => {
    const name = textOf(server['name'])?.trim() ?? '';
    return kept.delete(name) && KNOWN_STATUSES.includes(server['status']) ? [[name, stateOf(server)] as const] : [];
  });
  return { manifest, url, states: states.length > 0 ? Object.fromEntries(states) : undefined, warnings };
}

function commonFields({ name, description, source, tags, examples, requires, deprecated }: Json): Json {
  return { name, description, source, tags, examples, requires, deprecated };
}

/** The compiler takes the first remote one of `source` and `url`. */
function assetFields(item: Json, base: string): Json {
  return { ...commonFields(item), url: linkOf(item['url'], base) };
}

function serverFields(item: Json): Json {
  const { endpoint, primary_endpoint, auth_required, scopes, tools } = item;
  const offered = Array.isArray(tools) ? tools.filter((tool) => !(isObject(tool) && tool['missing'])) : tools;
  // Nothing probes a peer's server, so `endpoint` stays the one that the peer found to answer.
  const fallback_endpoints = textsOf(primary_endpoint);
  return { ...commonFields(item), endpoint, fallback_endpoints, auth_required, scopes, tools: toolsOf(offered) };
}

function stateOf({ status, status_reason, status_since }: Json): PeerServerState {
  const [reason, since] = [textOf(status_reason), timestampOf(status_since)];
  return {
    status: status as ServerStatus,
    reason: reason && toLabel(reason, MAX_REASON_LENGTH),
    since: since === undefined ? undefined : new Date(since).toISOString(),
  };
}
