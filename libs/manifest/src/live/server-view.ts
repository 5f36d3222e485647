import type { Server, Tool } from '../model/manifest.js';
import { unlessEmpty } from '../values.js';
import { byName, type Drift, findDrift } from './drift.js';
import type { Observation, OfferedPrompt, OfferedResource, OfferedTool, ServerStatus } from './observation.js';
import { currentFor } from './observe.js';

export interface ToolView extends Tool {
  output_schema?: Record<string, unknown>;
}

/** A server as declared and as observed. While a fallback stands in, that is its `endpoint`. */
export interface ServerView extends Server {
  tools: ToolView[];
  resources?: OfferedResource[];
  prompts?: OfferedPrompt[];
  primary_endpoint?: string;
  /** On a peer's server with an endpoint that is not on the peer's own origin. */
  cross_origin?: true;
  status: ServerStatus;
  status_reason?: string;
  status_since?: string;
  /** Only for owners. */
  status_detail?: string;
  protocol_version?: string;
  drift?: Drift[];
  /** Only for owners: the tools that wait to be accepted, as offered now, and the digest that accepts just those. */
  unaccepted?: { digest: string; tools: OfferedTool[] };
}

/** What a caller may see of one server. */
export interface ServerAccess {
  isOwner: boolean;
  /** Whether that includes what was listed only with the registry's own credential. */
  seesGuarded: boolean;
}

/** The drift that non-owners see. Other types would reveal an unpublished tool, or a server that lacks auth. */
const PUBLIC_DRIFT = new Set<Drift['type']>([
  'tool_missing',
  'input_incompatible',
  'destructive_changed',
  'change_held',
]);

/** `declared` holds the declared tools that the caller may see, and is undefined if the team declares none. */
export function liveView(
  server: Server,
  known: Observation | undefined,
  access: ServerAccess,
  declared: Tool[] | undefined,
): ServerView {
  const observation = currentFor(server, known);
  if (!observation) return { ...server, tools: declared ?? [], status: 'unknown' };

  const { offer, fallback } = observation;
  const offered = seenBy(access, publishable(server, observation));
  const tools = declared ? completed(declared, offered) : offered;
  return {
    ...server,
    ...(fallback && { endpoint: fallback, primary_endpoint: server.endpoint }),
    tools,
    resources: unlessEmpty(seenBy(access, offer?.resources)),
    prompts: unlessEmpty(seenBy(access, offer?.prompts)),
    status: observation.status,
    status_reason: observation.reason,
    status_since: observation.since,
    status_detail: access.isOwner ? observation.detail : undefined,
    protocol_version: observation.protocol,
    drift: unlessEmpty(driftSeenBy(access, tools, driftOf(server, observation))),
    unaccepted: access.isOwner ? unacceptedOf(server, observation) : undefined,
  };
}

export function driftSeenBy(access: ServerAccess, tools: ToolView[], drift: Drift[]): Drift[] {
  if (drift.length === 0) return drift;
  const names = byName(tools);
  return seenBy(access, drift).filter(
    ({ type, tool = '' }) => access.isOwner || (PUBLIC_DRIFT.has(type) && names.has(tool)),
  );
}

/** Under a pin, the accepted form of each tool that is still offered. */
function publishable(server: Server, { offer, accepted }: Observation): OfferedTool[] {
  const tools = offer?.tools ?? [];
  if (!server.pin || !accepted) return tools;
  const baseline = byName(accepted);
  return tools.flatMap(({ name, guarded }) => {
    const tool = baseline.get(name);
    return tool ? { ...tool, guarded: tool.guarded ?? guarded } : [];
  });
}

/** Declared tools, with the fields that the team left out taken from what the server offers. */
function completed(declared: Tool[], offered: OfferedTool[]): ToolView[] {
  const live = byName(offered);
  return declared.map((tool) => ({ ...live.get(tool.name), ...tool }));
}

function unacceptedOf(server: Server, observation: Observation): ServerView['unaccepted'] {
  const { offer, accepted } = observation;
  if (!offer || !accepted) return undefined;
  const changed = driftOf(server, observation).filter(({ type }) => PUBLIC_DRIFT.has(type));
  const names = new Set(changed.map(({ tool }) => tool));
  const tools = offer.tools.filter(({ name }) => names.has(name));
  return tools.length > 0 ? { digest: offer.digest, tools } : undefined;
}

function seenBy<T extends { guarded?: true }>({ seesGuarded }: ServerAccess, items: T[] = []): T[] {
  return seesGuarded ? items : items.filter((item) => !item.guarded);
}

const drifts = new WeakMap<Observation, { server: Server; drift: Drift[] }>();

/** Cached, since every view needs it and comparing schemas is slow. */
export function driftOf(server: Server, observation: Observation): Drift[] {
  let known = drifts.get(observation);
  if (known?.server !== server) drifts.set(observation, (known = { server, drift: findDrift(server, observation) }));
  return known.drift;
}
