import { isUrl, type View } from '#manifest';
import type { Format, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { toJson } from '../text.js';
import { agentArtifacts, serverArtifacts, specArtifacts } from './artifacts.js';

const PATH = '/.well-known/api-catalog';

interface Link {
  href: string;
  type?: string;
  title?: string;
}

/** RFC 9727. */
export const apiCatalog = {
  path: PATH,
  mediaType: 'application/linkset+json; profile="https://www.rfc-editor.org/info/rfc9727"',
  headers(_context: RenderContext, text: string): Record<string, string> {
    const { linkset } = JSON.parse(text) as { linkset: [{ anchor: string }] };
    return { link: `<${toUri(linkset[0].anchor)}>; rel="api-catalog"` };
  },
  render(view: View, context: RenderContext): string | undefined {
    const apis = [...descriptionsByEndpoint(view, context)];
    if (apis.length === 0) return undefined;
    const catalog = { anchor: urlOf(view, context, PATH), item: apis.map(([href]) => ({ href })) };
    return toJson({ linkset: [catalog, ...apis.map(([anchor, links]) => ({ anchor, 'service-desc': links }))] });
  },
  renderIndex(views: View[], context: RenderContext): string {
    const nested = views
      .filter((view) => descriptionsByEndpoint(view, context).size > 0)
      .map((view) => ({ href: urlOf(view, context, PATH), title: view.org_id }));
    const own = `${context.publicUrl}/v1`;
    return toJson({
      linkset: [
        {
          anchor: context.publicUrl + PATH,
          item: [{ href: own }],
          ...(nested.length > 0 && { 'api-catalog': nested }),
        },
        { anchor: own, 'service-desc': [{ href: `${context.publicUrl}/openapi.json`, type: 'application/json' }] },
      ],
    });
  },
} satisfies Format;

/** An endpoint is anchored once, however many versions or entries share it. */
function descriptionsByEndpoint(view: View, context: RenderContext): Map<string, Link[]> {
  const artifacts = [
    ...specArtifacts(view, context).flat(),
    ...serverArtifacts(view, context),
    ...agentArtifacts(view, context),
  ];
  const described = new Map<string, Link[]>();
  for (const { entry, url, type, endpoints = [] } of artifacts) {
    const known = endpoints.filter((endpoint) => isUrl(endpoint)).map(toUri);
    // A spec that names no server is anchored at its own URL.
    for (const anchor of new Set(known.length > 0 ? known : [url])) {
      const links = described.get(anchor) ?? [];
      links.push({ href: url, type, title: entry.name });
      described.set(anchor, links);
    }
  }
  return described;
}

/** A link set holds URIs, which are ASCII. */
function toUri(address: string): string {
  const href = URL.parse(address)?.href ?? address;
  return href.replaceAll(/[{}|^`\\]/g, encodeURIComponent);
}
