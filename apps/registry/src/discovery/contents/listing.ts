import type { ContentItem, ContentList, ContentsQuery } from '#client/schemas';
import { fileUrl, type RenderContext } from '#formats';
import { type Api, idOf, operationKey, type Page, pageKey, parseForeignReference, referenceOf } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { invalidRequest, type ContentTarget } from './content-target.js';

type Listed = Pick<ContentList, 'items' | 'version' | 'versions'>;

export function listingOf(target: ContentTarget, query: ContentsQuery, context: RenderContext): ContentList {
  const { cursor, limit, tag, path } = query;
  const { items: all, ...versions } = itemsOf(target, query.version || undefined, context);
  const items = all.filter((item) => (!tag || item.tags?.includes(tag)) && (!path || isUnder(item.path, path)));
  const tags = [...new Set(all.flatMap((item) => item.tags ?? []))];
  const start = Number(cursor ?? 0);
  return {
    ...target.about,
    requires: target.part ? undefined : requiredIds(target),
    ...versions,
    tags: tags.length > 0 ? tags : undefined,
    items: items.slice(start, start + limit),
    total: items.length,
    next_cursor: start + limit < items.length ? String(start + limit) : undefined,
  };
}

function itemsOf(target: ContentTarget, version: string | undefined, context: RenderContext): Listed {
  const { view, asset, part, about } = target;
  const { content, files = [] } = asset;
  const id = (kind: string, key: string): string => idOf(view.org_id, asset, { kind, key });
  if (part?.kind === 'page') return { items: sectionsOf(part.page, id) };
  if (part) throw invalidRequest(`"${about.id}" holds nothing to list. Read it instead.`);
  if (content?.type === 'api') return operationsOf(content, version, id);
  if (version !== undefined) throw invalidRequest(`Only an API is listed by version, and "${about.id}" is none.`);
  if (content?.type === 'docs') {
    const digests = new Map(files.map(({ path, digest, size }) => [path, { digest, size }]));
    return { items: content.pages.map((page) => Object.assign(ofPage(page, id), digests.get(page.path))) };
  }
  if (content?.type === 'components') {
    const items = content.components.map(({ name, description, tags, deprecated }) => ({
      kind: 'component',
      id: id('component', name),
      title: name,
      description,
      tags,
      deprecated,
    }));
    return { items };
  }
  return { items: files.map((file) => ({ kind: 'file', ...file, url: fileUrl(view, context, asset, file) })) };
}

type IdOf = (kind: string, key: string) => string;

function ofPage({ path, title, description, tags }: Page, id: IdOf): ContentItem {
  const folder = path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : undefined;
  return { kind: 'page', id: id('page', pageKey(path)), title, description, tags, path, folder };
}

function sectionsOf({ path, sections }: Page, id: IdOf): ContentItem[] {
  return sections.map(({ anchor, heading, level }) => ({
    kind: 'section',
    id: id('section', pageKey(path, anchor)),
    title: heading,
    level,
  }));
}

function operationsOf(api: Api, name: string | undefined, id: IdOf): Listed {
  const chosen = name === undefined ? api.versions[0] : api.versions.find(({ version }) => version === name);
  if (!chosen)
    throw new FrontdeskError('not_found', `This API has no version "${name}". List it without one to see them all.`);
  const items = chosen.operations.map((operation) => {
    const { summary: title, method, path, tags, deprecated } = operation;
    const key = operationKey(api, chosen, operation);
    return { kind: 'operation', id: id('operation', key), title, method, path, tags, deprecated };
  });
  return { version: chosen.version, versions: api.versions.map(({ version }) => version), items };
}

function isUnder(own: string | undefined, path: string): boolean {
  return own !== undefined && `${own}/`.startsWith(path.endsWith('/') ? path : `${path}/`);
}

/** A view's `requires` names only entries of that view and of other domains, and a local name wins. */
function requiredIds({ view, asset }: ContentTarget): string[] | undefined {
  const local = new Map(asset.requires && view.entries.map((entry) => [referenceOf(entry), entry]));
  return asset.requires?.map((reference) => {
    const entry = local.get(reference);
    if (entry) return idOf(view.org_id, entry);
    const foreign = parseForeignReference(reference)!;
    const [, kind, name = ''] = /^([^:]+):(.*)$/s.exec(foreign.reference)!;
    return `${kind === 'mcp' ? 'server' : kind}:${foreign.org_id}/${name.replaceAll(/[%/]/g, encodeURIComponent)}`;
  });
}
