import { type A2a, type A2aVersion, type AssetView, mainFileOf, type View } from '#manifest';
import type { Format, FormatFolder, Negotiation, RenderContext } from '../format.js';
import { fileUrl } from '../links.js';
import { adaptName, derivedVersion } from '../names.js';
import { oncePerView } from '../once-per-view.js';
import { oneLine, toJson } from '../text.js';
import { securityOf } from './security.js';

export type A2aAgent = AssetView & { a2a: A2a };

const MEDIA_TYPE = 'application/json; charset=utf-8';
const PREFIX = '/a2a/';
const VERSION_PARAMETER = 'A2A-Version';
const TEXT = ['text/plain'];

/** Clients of 1.0 send the header. Those of 0.3 predate it, and cannot read a newer card. */
const BY_VERSION: Negotiation = {
  header: VERSION_PARAMETER,
  choose: (value) => (/^(?:0\.[23](?:\.\d+)?)?$/.test(value) ? '0.3' : '1.0'),
};

/** The agents that have a card. The first is also at the well-known path. */
export function a2aAgents(view: View): A2aAgent[] {
  return view.entries.filter((entry): entry is A2aAgent => entry.kind === 'agent' && entry.a2a !== undefined);
}

/** Without a version, the request chooses among those that the agent speaks. */
export function agentCardPath({ name }: Pick<A2aAgent, 'name'>, version?: A2aVersion): string {
  return `${PREFIX}${adaptName(name)}/${version ? `${version}/` : ''}agent-card.json`;
}

export const agentCard = {
  path: '/.well-known/agent-card.json',
  formerPaths: ['/.well-known/agent.json', '/.well-known/a2a/agent-card.json'],
  mediaType: MEDIA_TYPE,
  parameters: [VERSION_PARAMETER],
  negotiation: BY_VERSION,
  render(view: View, context: RenderContext, query?: URLSearchParams): string | undefined {
    const [agent] = a2aAgents(view);
    return agent && toJson(toCard(view, context, agent, query?.get(VERSION_PARAMETER) ?? undefined));
  },
} satisfies Format;

export const agentCards = {
  prefix: PREFIX,
  atTeamHost: false,
  negotiation: BY_VERSION,
  names: (view) => [...cardsOf(view).keys()],
  render(view, context, name) {
    const card = cardsOf(view).get(name);
    return card && { text: toJson(toCard(view, context, card.agent, card.version)), mediaType: MEDIA_TYPE };
  },
} satisfies FormatFolder;

const cardsOf = oncePerView((view) => {
  const cards = a2aAgents(view).flatMap((agent) =>
    [undefined, ...agent.a2a.protocol_versions].map(
      (version) => [agentCardPath(agent, version).slice(PREFIX.length), { agent, version }] as const,
    ),
  );
  return new Map(cards);
});

/** The card in the shape of either A2A 0.3 or 1.0. The 1.0 schema rejects a mix. */
function toCard(view: View, context: RenderContext, agent: A2aAgent, wanted = context.choice): object {
  const { a2a } = agent;
  const version = a2a.protocol_versions.find((spoken) => spoken === wanted) ?? a2a.protocol_versions[0]!;
  const mainFile = mainFileOf(agent);
  return {
    name: agent.name,
    description: agent.description ?? agent.name,
    version: a2a.version ?? derivedVersion([agent.name, agent.description, agent.tags, agent.examples, a2a]),
    ...interfacesOf(a2a, version),
    provider: view.homepage && { organization: view.org_id, url: view.homepage },
    documentationUrl: mainFile && fileUrl(view, context, agent, mainFile),
    capabilities: { streaming: a2a.streaming, pushNotifications: a2a.push_notifications },
    ...securityOf(a2a, version),
    defaultInputModes: a2a.input_modes ?? TEXT,
    defaultOutputModes: a2a.output_modes ?? TEXT,
    skills: (a2a.skills ?? [agent]).map(({ name, description, tags, examples }) => ({
      id: adaptName(name),
      name,
      description: description ?? name,
      // A required list must have an item, or a protobuf reader takes it for absent.
      tags: tags ?? [oneLine(name)],
      examples,
    })),
  };
}

function interfacesOf({ endpoint, transport, protocol_versions }: A2a, version: A2aVersion): object {
  // gRPC clients dial a host and port, and know no such scheme.
  const url = endpoint.replace(/^grpcs?:\/\/([^/?#]+).*/i, '$1');
  if (version === '0.3') return { protocolVersion: '0.3.0', url, preferredTransport: transport };
  return {
    supportedInterfaces: protocol_versions.map((protocolVersion) => ({
      url,
      protocolBinding: transport,
      protocolVersion,
    })),
  };
}
