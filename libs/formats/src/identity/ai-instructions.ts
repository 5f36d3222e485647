import { contactUri, type View } from '#manifest';
import { a2aAgents, agentCard } from '../a2a/agent-card.js';
import { agentCapabilities } from '../agent-capabilities.js';
import type { Format, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { markdownText, markdownUrl } from '../text.js';
import { agentManifest, describesItself } from './agent-manifest.js';
import { methodology } from './methodology.js';
import { securityTxt } from './security-txt.js';

export const aiInstructions = {
  path: '/.well-known/ai-instructions.txt',
  mediaType: 'text/plain; charset=utf-8',
  render(view: View, context: RenderContext): string | undefined {
    if (!describesItself(view) && !view.instructions) return undefined;
    const sections = {
      Identity: identityItems(view),
      'What this team covers': view.subject_matter?.map(markdownText),
      'What this team is not about': view.not_about?.map(markdownText),
      Instructions: view.instructions?.map(markdownText),
      'Machine-readable endpoints': endpointItems(view, context),
    };
    const blocks = Object.entries(sections).flatMap(([heading, items]) =>
      items ? [`## ${heading}`, items.map((item) => `- ${item}`).join('\n')] : [],
    );
    return `${[`# ${markdownText(view.org_id)}: instructions for AI agents`, ...blocks].join('\n\n')}\n`;
  },
} satisfies Format;

function identityItems({ org_id, description, homepage, contact }: View): string[] {
  const uri = contactUri(contact?.trim() ?? '');
  return labelled({
    Name: markdownText(org_id),
    Description: description && markdownText(description),
    Homepage: homepage && markdownUrl(homepage),
    Contact: uri ? markdownUrl(uri) : contact && markdownText(contact),
  });
}

function endpointItems(view: View, context: RenderContext): string[] {
  const link = ({ path }: Format, exists: unknown): string | undefined =>
    exists ? markdownUrl(urlOf(view, context, path)) : undefined;
  return labelled({
    Capabilities: link(agentCapabilities, true),
    'Agent manifest': link(agentManifest, describesItself(view)),
    'A2A agent card': link(agentCard, a2aAgents(view)[0]),
    Methodology: link(methodology, view.methodology),
    'Security contact': link(securityTxt, securityTxt.render(view, context)),
  });
}

function labelled(values: Record<string, string | undefined>): string[] {
  return Object.entries(values).flatMap(([label, value]) => (value ? `${label}: ${value}` : []));
}
