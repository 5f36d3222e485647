import { hash } from 'node:crypto';
import canonicalize from 'canonicalize';
import type { View } from '#manifest';
import type { FolderItem, Format, FormatFolder, RenderContext } from '../format.js';
import { urlOf } from '../links.js';
import { oneLine, shortened, toJson } from '../text.js';
import { type NodeFields, ROOT_ID, treeOf } from './act-tree.js';

const MANIFEST_PATH = '/.well-known/act.json';
const PREFIX = '/act/';
const INDEX = 'index.json';
const VERSION = '0.2';
/** ACT asks for a summary of at most 50 tokens. */
const MAX_SUMMARY_LENGTH = 200;
const CHARACTERS_PER_TOKEN = 4;

interface ActNode extends Omit<NodeFields, 'blocks'> {
  etag: string;
  id: string;
  content: { type: 'markdown'; text: string }[];
  tokens: { summary: number; body: number };
}

export const actManifest = {
  path: MANIFEST_PATH,
  mediaType: 'application/act-manifest+json; profile=static',
  headers: (context: RenderContext, text: string, view?: View): Record<string, string> => ({
    ...headersFor(etagOf(JSON.parse(text) as object), context, view),
    'content-type': `application/act-manifest+json; profile=${deliveryIn(context)}`,
  }),
  render(view: View, context: RenderContext): string | undefined {
    if (view.entries.length === 0) return undefined;
    return toJson({
      act_version: VERSION,
      site: { name: view.org_id, description: view.description?.toWellFormed() },
      index_url: urlOf(view, context, PREFIX + INDEX),
      node_url_template: urlOf(view, context, PREFIX) + nodeName('{id}'),
      root_id: ROOT_ID,
      stats: { node_count: treeOf(view).size },
      conformance: { level: 'core' },
      delivery: deliveryIn(context),
    });
  },
} satisfies Format;

/** The index and the nodes. They hold no link, so their etags are the same wherever they are served. */
export const actFolder: FormatFolder = {
  prefix: PREFIX,
  atTeamHost: false,
  // `withEtag` puts the etag first, so that the text need not be parsed again.
  headers: (context, text, view) => headersFor(/^\{"etag":"([^"]+)"/.exec(text)![1]!, context, view),
  names: (view) => (view.entries.length > 0 ? [INDEX, ...[...treeOf(view).keys()].map(nodeName)] : []),
  render(view, _context, name): FolderItem | undefined {
    if (view.entries.length === 0) return undefined;
    if (name === INDEX) return { text: toJson(indexOf(view)), mediaType: 'application/act-index+json' };
    const id = /^n\/(.+)\.json$/.exec(name)?.[1] ?? '';
    const fields = treeOf(view).get(id);
    return fields && { text: toJson(toNode(id, fields())), mediaType: 'application/act-node+json' };
  },
};

export function actNodeUrl(view: View, context: RenderContext, id: string): string {
  return urlOf(view, context, PREFIX + nodeName(id));
}

function nodeName(id: string): string {
  return `n/${id}.json`;
}

function deliveryIn({ isAuthenticated }: RenderContext): 'static' | 'runtime' {
  return isAuthenticated ? 'runtime' : 'static';
}

function headersFor(etag: string, context: RenderContext, view: View | undefined): Record<string, string> {
  const headers = { etag: `"${etag}"`, 'cache-control': 'public, max-age=300' };
  if (!view || !context.isAuthenticated) return headers;
  return { ...headers, link: `<${new URL(urlOf(view, context, MANIFEST_PATH)).href}>; rel="act"; profile="runtime"` };
}

function indexOf(view: View): object {
  const nodes = [...treeOf(view)].map(([id, fields]) => {
    const { type, title, summary, tokens, etag, parent, children, tags } = toNode(id, fields());
    return { id, type, title, summary, tokens, etag, parent, children, tags };
  });
  return withEtag({ act_version: VERSION, nodes });
}

function toNode(id: string, { blocks, ...fields }: NodeFields): ActNode {
  const title = oneLine(fields.title) || id;
  const summary = shortened(fields.summary ?? '', MAX_SUMMARY_LENGTH) || shortened(title, MAX_SUMMARY_LENGTH);
  const texts = blocks.flatMap((text) => (text ? [text.toWellFormed()] : []));
  return withEtag({
    act_version: VERSION,
    id,
    ...fields,
    title,
    summary,
    tags: fields.tags?.map(oneLine),
    content: texts.map((text) => ({ type: 'markdown' as const, text })),
    tokens: { summary: tokensIn(summary), body: texts.reduce((sum, text) => sum + tokensIn(text), 0) },
  });
}

/** An estimate, since each model counts in its own way. */
function tokensIn(text: string): number {
  return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
}

function withEtag<T extends object>(document: T): { etag: string } & T {
  return { etag: etagOf(document), ...document };
}

function etagOf(document: object): string {
  return `s256:${hash('sha256', canonicalize(document)!, 'base64url').slice(0, 22)}`;
}
