import Slugger, { slug } from 'github-slugger';
import type { Docs, HostedFile, Page, Section } from '#manifest';
import { tooLarge, Unreadable } from '../data/data.js';
import { type Fields, lineOf, withoutEmpty, tagsOf, textOf } from '../data/values.js';
import type { EntryFiles } from '../entry-files.js';
import { readFrontMatter } from './front-matter.js';
import { type Heading, headingsOf } from './headings.js';
import { inReadingOrder, isIndex, type PagePosition } from './reading-order.js';

const PAGE = /\.(?:md|mdx|markdown)$/i;
export const MAX_MARKDOWN_BYTES = 4 * 1024 * 1024;

export function readDocs(entry: EntryFiles): Docs | undefined {
  const read = entry.files.filter(({ path }) => PAGE.test(path)).map((file) => readPage(entry, file));
  const pages = read.filter((page) => typeof page === 'object');
  if (pages.length > 0) return { type: 'docs', pages: inReadingOrder(pages).map(({ page }) => page) };
  if (!read.includes('broken')) {
    entry.error(entry.files[0]!, 0, {
      code: 'no_pages',
      message: 'This docs entry has no page.',
      fix: 'Point it at a folder with a .md, .mdx or .markdown file that is no draft.',
    });
  }
  return undefined;
}

function readPage(entry: EntryFiles, file: HostedFile): (PagePosition & { page: Page }) | 'broken' | 'draft' {
  const { path } = file;
  const text = entry.text(file);
  const matter = file.size > MAX_MARKDOWN_BYTES ? tooLarge('This page', '4 MiB') : readFrontMatter(text);
  if (matter instanceof Unreadable) {
    entry.error(file, matter.at, matter.problem);
    return 'broken';
  }
  const { fields, start } = matter;
  if (/^(?:true|yes)$/i.test(textOf(fields.draft) ?? '')) {
    entry.warn(file, matter.at(['draft']), {
      code: 'draft_page',
      message: 'This draft is not listed or searched, but whoever sees the entry can download its file.',
      fix: 'Remove "draft" to publish it as a page, or move the file out of the folder to keep it back.',
    });
    return 'draft';
  }

  const headings = sectionsOf(headingsOf(text.slice(start), /\.mdx$/i.test(path)), start);
  const first = headings.find(({ level }) => level === 1);
  const title = lineOf(fields.title) ?? first?.heading ?? titleFromPath(path, entry.asset.name);
  const sections = headings.filter((section) => section !== first || section.heading !== title);
  const details = withoutEmpty({ description: textOf(fields.description), tags: tagsOf(fields.tags, fields.keywords) });
  return { path, position: positionIn(fields), page: { path, title, ...details, start, sections } };
}

function sectionsOf(headings: Heading[], offset: number): Section[] {
  const slugger = new Slugger();
  // An author's own anchors are taken first, so that no generated one takes their place.
  const unclaimed = new Set(headings.flatMap(({ id }) => id ?? []));
  for (const id of unclaimed) slugger.occurrences[id] = 0;
  return headings.map(({ text, id, level, start }) => {
    const anchor = id !== undefined && unclaimed.delete(id) ? id : slugger.slug(slug(id ?? text) || 'section');
    return { anchor, heading: text, level, start: offset + start };
  });
}

function titleFromPath(path: string, entryName: string): string {
  const names = path.replace(PAGE, '').split('/');
  return lineOf(names.at(isIndex(path) ? -2 : -1)) ?? entryName;
}

function positionIn({ sidebar_position, order, weight }: Fields): number | undefined {
  return [sidebar_position, order, weight].map((value) => Number(textOf(value))).find(Number.isFinite);
}
