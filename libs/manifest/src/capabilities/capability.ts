import type { OfferedPrompt, ServerStatus } from '../live/observation.js';
import type { Origin } from '../live/peer-view.js';
import type { ServerView } from '../live/server-view.js';
import type { Deprecation, ToolAnnotations } from '../model/manifest.js';
import { prefixOf } from '../model/references.js';
import type { AssetView, EntryView, View } from '../view.js';
import { idOf, pathOf } from './capability-id.js';
import { bodyOf, type Part, partsOf } from './parts.js';

/** Where a server is and what it asks of callers. Its tools, resources and prompts repeat this. */
export interface ConnectionDetails {
  server?: string;
  endpoint?: string;
  auth_required?: string[];
  scopes?: string[];
  status?: ServerStatus;
  status_reason?: string;
  cross_origin?: true;
}

/** One thing that can be found, with all that a caller needs in order to use it. */
export interface Capability extends ConnectionDetails {
  /** `domain:ORG`, `KIND:ORG/NAME`, or `KIND:ORG/SERVER/NAME` for what a server offers and for an entry's parts. */
  id: string;
  /** Singular: `domain`, `server`, `tool`, `resource`, `prompt`, `skill`, `page`, `operation` and so on. */
  kind: string;
  org_id: string;
  name: string;
  description?: string;
  tags?: string[];
  examples?: string[];
  deprecated?: Deprecation;
  requires?: string[];
  /** The remote address of a skill's, an agent's or a prompt's file. */
  source_url?: string;
  input_schema?: Record<string, unknown>;
  output_schema?: Record<string, unknown>;
  annotations?: ToolAnnotations;
  /** A resource's URI or URI template, or an operation's method and path. */
  uri?: string;
  mime_type?: string;
  arguments?: OfferedPrompt['arguments'];
  /** On a server that joins live search. */
  search?: ServerView['search'];
  /** On a server that has only the older HTTP+SSE transport. */
  transport?: 'sse';
  /** On a page, a section, an operation or a component: the name of the entry that holds it. */
  entry?: string;
  /** On a section: its page's title. */
  page?: string;
  /** Of an operation's API. */
  version?: string;
  /** On an entry whose files the registry serves. */
  hosted?: true;
  /** On what was copied from a peer. */
  origin?: Origin;
  /** What is searched besides the description. It can be long, so answers leave it out. */
  text?: string;
}

/** Everything in a view, as one flat list. Search and MCP know of nothing else. */
export function capabilitiesOf(view: View): Capability[] {
  const { org_id, description, origin } = view;
  const all: Capability[] = [
    { id: `domain:${org_id}`, kind: 'domain', org_id, name: org_id, description },
    ...view.entries.flatMap((entry) => withParts(org_id, entry)),
  ];
  if (origin) for (const capability of all) capability.origin = origin;
  return all;
}

function withParts(org_id: string, entry: EntryView): Capability[] {
  if (entry.kind === 'server') return ofServer(org_id, entry);
  const own = ofEntry(org_id, entry);
  if (entry.kind === 'other' || !entry.files) return [own];
  const parts = partsOf(entry).map((part) => ofPart(org_id, entry, part));
  return [{ ...own, hosted: true, text: searchedText(entry) }, ...parts];
}

function searchedText(asset: AssetView): string | undefined {
  const { content } = asset;
  if (content?.type === 'api')
    return content.versions.map(({ title, description = '' }) => `${title}\n${description}`)[0];
  if (content?.type !== 'package') return bodyOf(asset);
  return [content.name, ...(content.keywords ?? []), bodyOf(asset)].join('\n');
}

export function ofPart(org_id: string, asset: AssetView, { key, ...part }: Part): Capability {
  const { reason, date } = asset.deprecated ?? {};
  const deprecated = asset.deprecated ? { reason, date } : part.deprecated;
  return { id: idOf(org_id, asset, { kind: part.kind, key }), org_id, entry: asset.name, ...part, deprecated };
}

function ofEntry(org_id: string, entry: EntryView): Capability {
  const { name, description, tags, examples, deprecated, requires, source: source_url } = entry;
  const kind = entry.kind === 'other' ? prefixOf(entry.section) : entry.kind;
  return { id: idOf(org_id, entry), kind, org_id, name, description, tags, examples, deprecated, requires, source_url };
}

function ofServer(org_id: string, server: ServerView): Capability[] {
  const { endpoint, auth_required, scopes, status, status_reason, cross_origin } = server;
  const path = pathOf(org_id, server.name);
  const offered = (
    kind: string,
    key: string,
    { name, description }: Pick<Capability, 'name' | 'description'>,
  ): Capability => ({
    id: `${kind}:${path}/${key}`,
    kind,
    org_id,
    name,
    description,
    server: server.name,
    endpoint,
    auth_required,
    scopes,
    status,
    status_reason,
    ...(cross_origin && { cross_origin }),
    tags: server.tags,
    // The server's replacement is not a replacement for each thing that it offers.
    deprecated: server.deprecated && { reason: server.deprecated.reason, date: server.deprecated.date },
  });
  return [
    {
      ...offered('server', '', server),
      ...ofEntry(org_id, server),
      search: server.search,
      transport: server.transport,
    },
    ...server.tools.map((tool) => {
      const base = offered('tool', tool.name, tool);
      return Object.assign(base, {
        tags: tool.tags ? [...new Set([...tool.tags, ...(base.tags ?? [])])] : base.tags,
        deprecated: tool.deprecated ?? base.deprecated,
        examples: tool.examples,
        input_schema: tool.input_schema,
        output_schema: tool.output_schema,
        annotations: tool.annotations,
      });
    }),
    ...(server.resources ?? []).map((resource) =>
      Object.assign(offered('resource', resource.uri, resource), { uri: resource.uri, mime_type: resource.mime_type }),
    ),
    ...(server.prompts ?? []).map((prompt) =>
      Object.assign(offered('prompt', prompt.name, prompt), { arguments: prompt.arguments }),
    ),
  ];
}
