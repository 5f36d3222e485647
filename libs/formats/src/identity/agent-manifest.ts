import type { View } from '#manifest';
import { a2aAgents, agentCard } from '../a2a/agent-card.js';
import type { Format, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { toJson } from '../text.js';
import { methodology } from './methodology.js';

/** Whether the team says more of itself than its name. */
export function describesItself(view: View): boolean {
  return Boolean(view.description ?? view.subject_matter ?? view.not_about ?? view.homepage ?? view.glossary);
}

export const agentManifest = {
  path: '/.well-known/agent-manifest.json',
  mediaType: 'application/json; charset=utf-8',
  render(view: View, context: RenderContext): string | undefined {
    if (!describesItself(view)) return undefined;
    const [host] = view.hosts;
    return toJson({
      agent: view.org_id,
      url: view.homepage ?? (host && `https://${host}`),
      description: view.description,
      subject_matter: view.subject_matter ?? [],
      not_about: view.not_about ?? [],
      glossary: view.glossary,
      agent_card: a2aAgents(view).length > 0 ? urlOf(view, context, agentCard.path) : undefined,
      methodology: view.methodology && urlOf(view, context, methodology.path),
    });
  },
} satisfies Format;
