import type { View } from '#manifest';
import { a2aAgents, agentCardPath } from '../a2a/agent-card.js';
import { agentCapabilities } from '../agent-capabilities.js';
import { BadQuery, type Format, type RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { serversWithCards, SERVER_CARD_TYPE, serverCardPath } from '../mcp/server-card.js';
import { adaptName } from '../names.js';
import { toJson } from '../text.js';
import { agentManifest, describesItself } from './agent-manifest.js';

interface Link {
  rel: string;
  type?: string;
  href: string;
}

const JSON_TYPE = 'application/json';
const PROFILE_PAGE = 'http://webfinger.net/rel/profile-page';

export const webfinger = {
  path: '/.well-known/webfinger',
  mediaType: 'application/jrd+json',
  parameters: ['resource', 'rel'],
  headers: () => ({ 'access-control-allow-origin': '*' }),
  render(view: View, context: RenderContext, query?: URLSearchParams): string | undefined {
    // A static site cannot answer a query.
    if (context.isStaticSite) return undefined;
    const [resource = '', another] = query?.getAll('resource') ?? [];
    const uri = another === undefined && /^[!-~]+$/.test(resource) ? URL.parse(resource) : null;
    if (!uri) throw new BadQuery('Give one "resource", as a URI such as acct:name@host.');
    const links = linksOf(view, context, uri);
    if (links.length === 0) return undefined;
    const wanted = query!.getAll('rel');
    return toJson({ subject: resource, links: links.filter(({ rel }) => wanted.length === 0 || wanted.includes(rel)) });
  },
} satisfies Format;

/** Empty for a resource that is not this domain's. */
function linksOf(view: View, context: RenderContext, resource: URL): Link[] {
  if (resource.protocol !== 'acct:') {
    const roots = [urlOf(view, context, ''), ...view.hosts.map((host) => `https://${host}`)];
    return roots.includes(resource.href.replace(/\/$/, '')) ? teamLinks(view, context) : [];
  }
  const [, name, host] = /^acct:([^@]+)@([^@]+)$/.exec(resource.href.toLowerCase()) ?? [];
  if (!name || !host) throw new BadQuery('An acct: resource is written acct:name@host.');
  if (!view.hosts.includes(host) && host !== new URL(context.publicUrl).hostname) return [];

  // A team, an agent and a server may share a name, and then the account stands for all of them.
  const isNamed = (entry: { name: string }): boolean => adaptName(entry.name) === name;
  const card = (type: string, path: string): Link => ({ rel: 'service-desc', type, href: urlOf(view, context, path) });
  return [
    ...(name === view.org_id ? teamLinks(view, context) : []),
    ...a2aAgents(view)
      .filter(isNamed)
      .map((agent) => card(JSON_TYPE, agentCardPath(agent))),
    ...serversWithCards(view)
      .filter(isNamed)
      .map((server) => card(SERVER_CARD_TYPE, serverCardPath(server))),
  ];
}

function teamLinks(view: View, context: RenderContext): Link[] {
  const link = (rel: string, path: string): Link => ({ rel, type: JSON_TYPE, href: urlOf(view, context, path) });
  const [agent] = a2aAgents(view);
  return [
    link('service-meta', agentCapabilities.path),
    ...(describesItself(view) ? [link('describedby', agentManifest.path)] : []),
    ...(agent && adaptName(agent.name) !== view.org_id ? [link('service-desc', agentCardPath(agent))] : []),
    ...(view.homepage ? [{ rel: PROFILE_PAGE, href: view.homepage }] : []),
  ];
}
