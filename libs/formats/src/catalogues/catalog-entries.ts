import { type EntryView, idOf, referencePrefix, unlessEmpty, type View } from '#manifest';
import type { RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { adaptName } from '../names.js';
import {
  agentArtifacts,
  type Artifact,
  docsArtifacts,
  serverArtifacts,
  skillArtifacts,
  specArtifacts,
} from './artifacts.js';

export const AI_CATALOG_TYPE = 'application/ai-catalog+json';
export const AI_CATALOG_PATH = '/.well-known/ai-catalog.json';
/** Clients append `/search`. */
export const ARD_BASE_PATH = '/ard';

const PUBLISHER = /^[a-z0-9.-]+$/;
const FEWEST_QUERIES = 2;
const MOST_QUERIES = 5;

export interface CatalogEntry {
  identifier: string;
  displayName: string;
  type: string;
  url: string;
  description?: string;
  tags?: string[];
  capabilities?: string[];
  representativeQueries?: string[];
  version?: string;
  /**
   * `id` is the one that the registry's own search and MCP tools use. `origin` names a peer, so that other registries
   * do not copy it again.
   */
  metadata?: { id: string; org_id: string; deprecated?: true; origin?: string };
}

/** All of a domain that has a document of a known type. */
export function catalogEntriesOf(view: View, context: RenderContext): CatalogEntry[] {
  const artifacts = [
    ...serverArtifacts(view, context),
    ...agentArtifacts(view, context),
    ...skillArtifacts(view, context),
    ...specArtifacts(view, context).map((versions) => versions[0]!),
    ...docsArtifacts(view, context),
  ];
  const urnPrefix = urnPrefixOf(view, context);
  return artifacts.map((artifact) => toEntry(view, urnPrefix, artifact));
}

/** A domain's catalogue, as the registry's own lists it. */
export function nestedCatalogOf(view: View, context: RenderContext): CatalogEntry {
  const { org_id, description } = view;
  return {
    identifier: `${urnPrefixOf(view, context)}catalog:${org_id}`,
    displayName: org_id,
    type: AI_CATALOG_TYPE,
    url: urlOf(view, context, AI_CATALOG_PATH),
    description,
    metadata: { id: `domain:${org_id}`, org_id, origin: view.origin?.peer },
  };
}

/** Of one domain, or without a view, of the whole registry. */
export function searchServiceOf(context: RenderContext, view?: View): CatalogEntry {
  return {
    identifier: `${view ? urnPrefixOf(view, context) : `urn:air:${ownHostOf(context)}:`}registry:search`,
    displayName: `Search ${view?.org_id ?? 'all domains'}`,
    type: 'application/ai-registry+json',
    url: view ? urlOf(view, context, ARD_BASE_PATH) : context.publicUrl + ARD_BASE_PATH,
  };
}

/** The start of a domain's identifiers: its own host, or if it has none, the registry's host and its org id. */
function urnPrefixOf({ org_id, hosts }: View, context: RenderContext): string {
  const host = hosts.find((name) => PUBLISHER.test(name));
  return host ? `urn:air:${host}:` : `urn:air:${ownHostOf(context)}:${org_id}.`;
}

function ownHostOf({ publicUrl }: RenderContext): string {
  return adaptName(URL.parse(publicUrl)?.hostname ?? 'localhost', PUBLISHER, 253);
}

function toEntry({ org_id, origin }: View, urnPrefix: string, artifact: Artifact): CatalogEntry {
  const { entry, title, type, url, capabilities, version } = artifact;
  return {
    identifier: `${urnPrefix}${referencePrefix(entry.kind)}:${adaptName(entry.name, /^[\w.-]+$/)}`,
    displayName: title || entry.name,
    type,
    url,
    description: entry.description,
    tags: entry.tags,
    capabilities: unlessEmpty(capabilities),
    representativeQueries: queriesOf(entry),
    version,
    metadata: { id: idOf(org_id, entry), org_id, deprecated: entry.deprecated && true, origin: origin?.peer },
  };
}

function queriesOf(entry: EntryView): string[] | undefined {
  const parts = entry.kind === 'server' ? entry.tools : entry.kind === 'agent' ? entry.a2a?.skills : undefined;
  const examples = new Set([entry, ...(parts ?? [])].flatMap((described) => described.examples ?? []));
  return examples.size >= FEWEST_QUERIES ? [...examples].slice(0, MOST_QUERIES) : undefined;
}
