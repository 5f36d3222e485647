import { bodyOf, type EntryView, isAsset, referenceOf, unlessEmpty, type View } from '#manifest';
import { adaptName } from '../names.js';
import { oncePerView } from '../once-per-view.js';
import { markdownText } from '../text.js';
import { detailsOf } from './details.js';
import { pagesOf, pageSummary, type PageText } from './pages.js';

export const ROOT_ID = 'root';
const PAGE_PATH = /^[a-z0-9]+(?:[._/-][a-z0-9]+)*$/;
/** With `doc/` and an entry's name before it, an id stays within 256 bytes. */
const MAX_PAGE_PATH_LENGTH = 180;

/** What a node says, before it is put in ACT's terms. */
export interface NodeFields {
  type: 'index' | 'reference' | 'article';
  title: string;
  summary?: string;
  tags?: string[];
  parent?: string;
  children?: string[];
  related?: { id: string; relation: string }[];
  /** Markdown. */
  blocks: (string | undefined)[];
}

/** A root, each entry and each page, by id. Each node is built only when it is asked for. */
export const treeOf = oncePerView((view: View): ReadonlyMap<string, () => NodeFields> => {
  const ids = new Map(view.entries.map((entry) => [referenceOf(entry), entryId(entry)]));
  const tree = new Map([[ROOT_ID, () => ofDomain(view, [...ids.values()])]]);
  for (const entry of view.entries) {
    const id = ids.get(referenceOf(entry))!;
    const pages = pagesOf(entry).map(
      (text) => [`${id}/${adaptName(text.page.path, PAGE_PATH, MAX_PAGE_PATH_LENGTH)}`, text] as const,
    );
    tree.set(id, () => ({ ...ofEntry(entry, ids), children: unlessEmpty(pages.map(([pageId]) => pageId)) }));
    for (const [pageId, text] of pages) tree.set(pageId, () => ofPage(id, text));
  }
  return tree;
});

export function entryId(entry: EntryView): string {
  const group = entry.kind === 'other' ? `other/${adaptName(entry.section)}` : entry.kind;
  return `${group}/${adaptName(entry.name)}`;
}

function ofDomain({ org_id, description }: View, children: string[]): NodeFields {
  return { type: 'index', title: org_id, summary: description, children, blocks: [markdownText(description ?? '')] };
}

function ofEntry(entry: EntryView, ids: Map<string, string>): NodeFields {
  const required = (entry.requires ?? []).flatMap((reference) => ids.get(reference) ?? []);
  return {
    type: entry.kind === 'doc' ? 'index' : 'reference',
    title: entry.name,
    summary: entry.description,
    tags: entry.tags,
    parent: ROOT_ID,
    related: unlessEmpty(required.map((id) => ({ id, relation: 'requires' }))),
    blocks: [detailsOf(entry), isAsset(entry) ? bodyOf(entry) : undefined],
  };
}

function ofPage(parent: string, text: PageText): NodeFields {
  const { title, tags } = text.page;
  return { type: 'article', title, summary: pageSummary(text), tags, parent, blocks: [text.body] };
}
