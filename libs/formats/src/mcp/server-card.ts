import type { ServerView, View } from '#manifest';
import type { Format, FormatFolder } from '../format.js';
import { adaptName } from '../names.js';
import { oncePerView } from '../once-per-view.js';
import { toJson } from '../text.js';
import { httpEndpointsOf, serverJsonOf } from './server-json.js';

export const SERVER_CARD_TYPE = 'application/mcp-server-card+json';

const SCHEMA = 'https://static.modelcontextprotocol.io/schemas/v1/server-card.schema.json';
const PREFIX = '/.well-known/mcp/server-cards/';
const REQUIRED_HEADERS = {
  'access-control-allow-methods': 'GET',
  'access-control-allow-headers': 'Content-Type, If-None-Match',
};

/** The servers that have a card: those with an HTTP endpoint. */
export function serversWithCards(view: View): ServerView[] {
  return view.entries.filter((entry) => entry.kind === 'server').filter((server) => httpEndpointsOf(server).length > 0);
}

/** @deprecated Use `serversWithCards`. */
export const cardedServers = serversWithCards;

export function serverCardPath(server: Pick<ServerView, 'name'>): string {
  return PREFIX + fileNameOf(server);
}

export const serverCards = {
  prefix: PREFIX,
  atTeamHost: false,
  headers: () => REQUIRED_HEADERS,
  names: (view) => [...byFileName(view).keys()],
  render(view, _context, name) {
    const server = byFileName(view).get(name);
    return server && { text: cardOf(view, server), mediaType: SERVER_CARD_TYPE };
  },
} satisfies FormatFolder;

/** Where clients of the earlier proposals look. It can name only one server. */
export const soleServerCard = {
  path: '/.well-known/mcp/server-card.json',
  mediaType: SERVER_CARD_TYPE,
  headers: () => REQUIRED_HEADERS,
  render(view: View): string | undefined {
    const [server, another] = serversWithCards(view);
    return server && !another ? cardOf(view, server) : undefined;
  },
} satisfies Format;

const byFileName = oncePerView((view) => new Map(serversWithCards(view).map((server) => [fileNameOf(server), server])));

function fileNameOf({ name }: Pick<ServerView, 'name'>): string {
  return `${adaptName(name)}.json`;
}

function cardOf({ org_id }: View, server: ServerView): string {
  const { remotes, ...described } = serverJsonOf(org_id, server);
  // Known only of the endpoint that answered the probe.
  const versionsAt = (url: string): string[] | undefined =>
    url === server.endpoint && server.protocol_version ? [server.protocol_version] : undefined;
  return toJson({
    $schema: SCHEMA,
    ...described,
    remotes: remotes.map((remote) => ({ ...remote, supportedProtocolVersions: versionsAt(remote.url) })),
  });
}
