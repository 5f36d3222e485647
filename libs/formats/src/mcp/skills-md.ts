import type { Described, ServerView, View } from '#manifest';
import type { Format, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { indexedSkills, skillArtifact } from '../skills/agent-skills.js';
import { markdownText, markdownUrl } from '../text.js';
import { cardedServers, serverCardPath } from './server-card.js';

/** The prose companion of `mcp.json`: what an agent can do here, and how to connect. */
export const skillsMd = {
  path: '/.well-known/skills.md',
  mediaType: 'text/markdown; charset=utf-8',
  render(view: View, context: RenderContext): string | undefined {
    const link = (label: string, path: string): string => `[${label}](${markdownUrl(urlOf(view, context, path))})`;
    const servers = cardedServers(view).flatMap((server) =>
      blocksOf(server, link('Server Card', serverCardPath(server))),
    );
    const skills = indexedSkills(view).map((skill) => item(link(nameOf(skill), skillArtifact(skill).path), skill));
    if (servers.length === 0 && skills.length === 0) return undefined;
    const blocks = [
      `# ${plain(view.org_id)}`,
      plain(view.description ?? ''),
      ...(servers.length > 0 ? ['## MCP servers', 'Call these directly, with your own credentials.', ...servers] : []),
      ...(skills.length > 0 ? ['## Skills', skills.join('\n')] : []),
    ];
    return `${blocks.filter(Boolean).join('\n\n')}\n`;
  },
} satisfies Format;

function blocksOf(server: ServerView, cardLink: string): string[] {
  const { endpoint = '', auth_required, scopes, tools } = server;
  const facts = [
    `- Endpoint: <${markdownUrl(endpoint)}>`,
    `- Authentication: ${plain(auth_required.join(', ')) || 'none'}`,
    ...(scopes ? [`- Scopes: ${plain(scopes.join(', '))}`] : []),
    `- ${cardLink}`,
  ];
  const offered = tools.length > 0 ? ['Tools:', tools.map((tool) => item(`**${nameOf(tool)}**`, tool)).join('\n')] : [];
  return [`### ${nameOf(server)}`, aboutOf(server), facts.join('\n'), ...offered];
}

function item(label: string, described: Described): string {
  const about = aboutOf(described);
  return about ? `- ${label}: ${about}` : `- ${label}`;
}

function nameOf({ name }: Described): string {
  return plain(name) || 'unnamed';
}

function aboutOf({ description = '', deprecated }: Described): string {
  return plain(deprecated ? `${description} Deprecated. ${deprecated.reason ?? ''}` : description);
}

/** Some renderers also make a link of a bare host name, or of what follows two slashes. */
function plain(text: string): string {
  return markdownText(text).replaceAll(/(?<=[^\s\\])\.(?=\p{L})|(?<=\/)\//gu, '\\$&');
}
