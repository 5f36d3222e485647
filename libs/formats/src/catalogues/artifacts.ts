import type { ApiVersion, AssetView, EntryView, View } from '#manifest';
import { a2aAgents, agentCardPath } from '../a2a/agent-card.js';
import type { RenderContext } from '../format.js';
import { fileUrl, urlOf } from '../links.js';
import { serversWithCards, SERVER_CARD_TYPE, serverCardPath } from '../mcp/server-card.js';
import { httpEndpointsOf, serverJsonOf } from '../mcp/server-json.js';
import { indexedSkills, skillArtifact } from '../skills/agent-skills.js';

/** What each kind of entry is listed as. The first type is the usual one. */
export const ARTIFACT_TYPES = {
  server: [SERVER_CARD_TYPE],
  agent: ['application/a2a-agent-card+json'],
  skill: ['text/markdown; profile="urn:air:agent-skills"', 'application/agent-skills+gzip'],
  api: ['application/vnd.oai.openapi', 'application/vnd.oai.openapi+json'],
  doc: ['text/markdown'],
} as const;

/** A document that describes an entry, and that the registry serves. */
export interface Artifact {
  entry: EntryView;
  type: string;
  url: string;
  title?: string;
  version?: string;
  /** The names of its tools or skills. */
  capabilities?: string[];
  /** Where the thing that it describes is called. */
  endpoints?: string[];
}

export function serverArtifacts(view: View, context: RenderContext): Artifact[] {
  return serversWithCards(view).map((server) => ({
    entry: server,
    type: ARTIFACT_TYPES.server[0],
    url: urlOf(view, context, serverCardPath(server)),
    title: server.title,
    version: serverJsonOf(view.org_id, server).version,
    capabilities: server.tools.map(({ name }) => name),
    endpoints: httpEndpointsOf(server),
  }));
}

export function agentArtifacts(view: View, context: RenderContext): Artifact[] {
  return a2aAgents(view).map((agent) => ({
    entry: agent,
    type: ARTIFACT_TYPES.agent[0],
    url: urlOf(view, context, agentCardPath(agent)),
    version: agent.a2a.version,
    capabilities: agent.a2a.skills?.map(({ name }) => name),
    endpoints: [agent.a2a.endpoint],
  }));
}

export function skillArtifacts(view: View, context: RenderContext): Artifact[] {
  return indexedSkills(view).map((skill) => {
    const { path, type } = skillArtifact(skill);
    return { entry: skill, type: ARTIFACT_TYPES.skill[type === 'archive' ? 1 : 0], url: urlOf(view, context, path) };
  });
}

/** One list for each API, newest version first. */
export function specArtifacts(view: View, context: RenderContext): Artifact[][] {
  const ofVersion = (api: AssetView, { spec, title, version, servers }: ApiVersion): Artifact => ({
    entry: api,
    type: ARTIFACT_TYPES.api[/\.json$/i.test(spec) ? 1 : 0],
    url: fileUrl(view, context, api, { path: spec }),
    title,
    version,
    endpoints: servers,
  });
  return view.entries.flatMap((entry) =>
    entry.kind === 'api' && entry.content?.type === 'api'
      ? [entry.content.versions.map((version) => ofVersion(entry, version))]
      : [],
  );
}

/** A folder has no media type, so its first Markdown page stands for it. */
export function docsArtifacts(view: View, context: RenderContext): Artifact[] {
  return view.entries.flatMap((entry) => {
    if (entry.kind !== 'doc' || entry.content?.type !== 'docs') return [];
    const page = entry.content.pages.find(({ path }) => !/\.mdx$/i.test(path));
    return page ? { entry, type: ARTIFACT_TYPES.doc[0], url: fileUrl(view, context, entry, page) } : [];
  });
}
