import type { Described, ServerView, View } from '#manifest';
import { joinBlocks, linkTo, listItem } from '../content/markdown.js';
import type { Format, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { indexedSkills, skillArtifact } from '../skills/agent-skills.js';
import { markdownText, markdownUrl, oneLine } from '../text.js';
import { serversWithCards, serverCardPath } from './server-card.js';

/** The prose companion of `mcp.json`: what an agent can do here, and how to connect. */
export const skillsMd = {
  path: '/.well-known/skills.md',
  mediaType: 'text/markdown; charset=utf-8',
  render(view: View, context: RenderContext): string | undefined {
    const link = (label: string, path: string): string => linkTo(label, urlOf(view, context, path));
    const servers = serversWithCards(view).flatMap((server) =>
      blocksOf(server, link('Server Card', serverCardPath(server))),
    );
    const skills = indexedSkills(view).map((skill) =>
      listItem(link(nameOf(skill), skillArtifact(skill).path), aboutOf(skill)),
    );
    if (servers.length === 0 && skills.length === 0) return undefined;
    const blocks = [
      `# ${markdownText(view.org_id)}`,
      markdownText(view.description ?? ''),
      ...(servers.length > 0 ? ['## MCP servers', 'Call these directly, with your own credentials.', ...servers] : []),
      ...(skills.length > 0 ? ['## Skills', skills.join('\n')] : []),
    ];
    return `${joinBlocks(blocks)}\n`;
  },
} satisfies Format;

function blocksOf(server: ServerView, cardLink: string): string[] {
  const { endpoint = '', auth_required, scopes, tools } = server;
  const facts = [
    `- Endpoint: <${markdownUrl(endpoint)}>`,
    `- Authentication: ${markdownText(auth_required.join(', ')) || 'none'}`,
    ...(scopes ? [`- Scopes: ${markdownText(scopes.join(', '))}`] : []),
    `- ${cardLink}`,
  ];
  const items = tools.map((tool) => listItem(`**${markdownText(nameOf(tool))}**`, aboutOf(tool)));
  const offered = items.length > 0 ? ['Tools:', items.join('\n')] : [];
  return [`### ${markdownText(nameOf(server))}`, markdownText(aboutOf(server)), facts.join('\n'), ...offered];
}

function nameOf({ name }: Described): string {
  return oneLine(name) || 'unnamed';
}

function aboutOf({ description = '', deprecated }: Described): string {
  return deprecated ? `${description} Deprecated. ${deprecated.reason ?? ''}` : description;
}
