import {
  type AssetKind,
  type Deprecation,
  type EntryView,
  isAsset,
  KIND_ROWS,
  type KINDS,
  type Origin,
  type OtherEntry,
  type ServerStatus,
  type ServerView,
  type StockKind,
  unlessEmpty,
  type View,
} from '#manifest';
import type { Format, RenderContext } from './format.js';
import { fileUrl, leadFileOf, LLMS_PATH, urlOf } from './links.js';
import { toJson } from './text.js';

export interface ListedEntry {
  name: string;
  description?: string;
  source?: string;
  tags?: string[];
  requires?: string[];
  deprecated?: Deprecation;
  /** Of an entry that was published with its files: the main one, or for docs the list of pages. */
  url?: string;
  digest?: string;
}

export interface ListedServer extends Omit<ListedEntry, 'name' | 'url' | 'digest'> {
  /** Where to call it now: a fallback, while `primary_endpoint` is down. */
  endpoint?: string;
  primary_endpoint?: string;
  cross_origin?: true;
  auth_required: string[];
  scopes?: string[];
  status: ServerStatus;
  status_reason?: string;
  status_since?: string;
  tools?: (Pick<ListedEntry, 'name' | 'description' | 'deprecated'> & { missing?: true })[];
  resources?: { uri: string; name: string; description?: string }[];
  prompts?: { name: string; description?: string }[];
}

type ListsOf<K extends AssetKind> = Record<(typeof KINDS)[K]['section'], ListedEntry[]>;

/** A list for each kind but servers. `skills`, `agents` and `prompts` are always there, the rest unless empty. */
type AssetLists = ListsOf<StockKind> & Partial<ListsOf<Exclude<AssetKind, StockKind>>>;

/** The document at a team's host. */
export interface AgentCapabilities extends AssetLists {
  org_id: string;
  description?: string;
  mcp_servers: Record<string, ListedServer>;
  other?: Record<string, ListedEntry[]>;
  supported_protocols: string[];
  contact?: string;
  revision?: number;
  /** Present if the domain was copied from a peer. */
  origin?: Origin;
}

/** The document at the registry's own host. */
export interface DomainIndex {
  registry: string;
  domains: { org_id: string; description?: string; hosts: string[]; revision?: number; url: string; origin?: Origin }[];
}

const PATH = '/.well-known/agent-capabilities.json';

export const agentCapabilities = {
  path: PATH,
  mediaType: 'application/json; charset=utf-8',
  render: (view: View, context?: RenderContext): string => toJson(toDocument(view, context)),
  renderIndex: (views: View[], context: RenderContext): string => toJson(toIndex(views, context)),
} satisfies Format;

function toDocument(view: View, context: RenderContext | undefined): AgentCapabilities {
  const servers = view.entries.filter((entry) => entry.kind === 'server');
  return {
    org_id: view.org_id,
    description: view.description,
    mcp_servers: Object.fromEntries(servers.map((server) => [server.name, listServer(server)])),
    ...listAssets(view, context),
    other: listOthers(view.entries.filter((entry) => entry.kind === 'other')),
    supported_protocols: view.supported_protocols,
    contact: view.contact,
    revision: view.revision,
    origin: view.origin,
  };
}

function listAssets(view: View, context: RenderContext | undefined): AssetLists {
  const lists = KIND_ROWS.filter(({ kind }) => kind !== 'server').map(({ kind, section, isStock }) => {
    const listed = view.entries
      .filter((entry) => entry.kind === kind)
      .map((entry) => Object.assign(listEntry(entry), context && hostedAt(view, context, entry)));
    return [section, isStock ? listed : unlessEmpty(listed)];
  });
  return Object.fromEntries(lists) as AssetLists;
}

function listEntry({ name, description, source, tags, requires, deprecated }: EntryView): ListedEntry {
  return { name, description, source, tags, requires, deprecated };
}

function hostedAt(view: View, context: RenderContext, entry: EntryView): Pick<ListedEntry, 'url' | 'digest'> {
  if (!isAsset(entry) || !entry.files) return {};
  const file = leadFileOf(entry);
  return { url: file ? fileUrl(view, context, entry, file) : urlOf(view, context, LLMS_PATH), digest: file?.digest };
}

function listServer(server: ServerView): ListedServer {
  const { name: _name, ...listed } = listEntry(server);
  const missing = new Set(server.drift?.flatMap(({ type, tool }) => (type === 'tool_missing' ? [tool] : [])));
  return {
    endpoint: server.endpoint,
    primary_endpoint: server.primary_endpoint,
    cross_origin: server.cross_origin,
    ...listed,
    auth_required: server.auth_required,
    scopes: server.scopes,
    status: server.status,
    status_reason: server.status_reason,
    status_since: server.status_since,
    tools: unlessEmpty(server.tools)?.map(({ name, description, deprecated }) => ({
      name,
      description,
      deprecated,
      missing: missing.has(name) || undefined,
    })),
    resources: server.resources?.map(({ uri, name, description }) => ({ uri, name, description })),
    prompts: server.prompts?.map(({ name, description }) => ({ name, description })),
  };
}

function listOthers(entries: OtherEntry[]): Record<string, ListedEntry[]> | undefined {
  if (entries.length === 0) return undefined;
  // Sorted by name, so that the order reveals nothing about hidden entries.
  const sections = new Map(
    entries
      .map((entry) => entry.section)
      .toSorted()
      .map((name) => [name, [] as ListedEntry[]]),
  );
  for (const entry of entries) sections.get(entry.section)?.push(listEntry(entry));
  return Object.fromEntries(sections);
}

function toIndex(views: View[], { publicUrl }: RenderContext): DomainIndex {
  return {
    registry: publicUrl,
    domains: views.map(({ org_id, description, hosts, revision, origin }) => ({
      org_id,
      description,
      hosts,
      revision,
      url: `${publicUrl}/domains/${org_id}${PATH}`,
      origin,
    })),
  };
}
