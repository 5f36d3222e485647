import { bodyOf, type EntryView, isAsset, KIND_ROWS, kindRow, type View } from '#manifest';
import { agentCapabilities } from '../agent-capabilities.js';
import type { Format, RenderContext } from '../format.js';
import { fileUrl, leadFileOf, LLMS_PATH, urlOf } from '../links.js';
import { markdownText, shortened } from '../text.js';
import { entryId } from './act-tree.js';
import { actNodeUrl } from './act.js';
import { detailsOf } from './details.js';
import { fenced, joinBlocks, linkTo, listItem } from './markdown.js';
import { pagesOf, pageSummary } from './pages.js';

const FULL_PATH = '/llms-full.txt';
const MEDIA_TYPE = 'text/plain; charset=utf-8';
const MAX_NOTE_LENGTH = 300;

/** What there is to read comes first. */
const SECTION_ORDER = new Set(['doc', 'api', ...KIND_ROWS.map(({ kind }) => kind), 'other']);

export const llmsTxt = {
  path: LLMS_PATH,
  mediaType: MEDIA_TYPE,
  render: (view: View, context: RenderContext): string | undefined =>
    toText(view, (entries) => [entries.flatMap((entry) => itemsOf(view, context, entry)).join('\n')], [
      '## Optional',
      [
        listItem(linkTo('Full text', urlOf(view, context, FULL_PATH)), 'All of the above in one file'),
        listItem(
          linkTo('Capabilities', urlOf(view, context, agentCapabilities.path)),
          'Entries and live status, as JSON',
        ),
      ].join('\n'),
    ]),
} satisfies Format;

export const llmsFullTxt = {
  path: FULL_PATH,
  mediaType: MEDIA_TYPE,
  render: (view: View, context: RenderContext): string | undefined =>
    toText(view, (entries) => entries.flatMap((entry) => blocksOf(view, context, entry))),
} satisfies Format;

function toText(view: View, sectionOf: (entries: EntryView[]) => string[], ending: string[] = []): string | undefined {
  if (view.entries.length === 0) return undefined;
  const summary = markdownText(view.description ?? '');
  const sections = [...SECTION_ORDER].flatMap((kind) => {
    // Never a team's own name for a list, which could be `Optional`, the heading that readers may skip.
    const heading = kindRow(kind)?.heading ?? 'Other';
    const entries = view.entries.filter((entry) => entry.kind === kind);
    return entries.length > 0 ? [`## ${heading}`, ...sectionOf(entries)] : [];
  });
  return `${joinBlocks([`# ${markdownText(view.org_id)}`, summary && `> ${summary}`, ...sections, ...ending])}\n`;
}

function itemsOf(view: View, context: RenderContext, entry: EntryView): string[] {
  const item = (label: string, url: string, note = ''): string =>
    listItem(linkTo(label, url), shortened(note, MAX_NOTE_LENGTH));
  const note = entry.deprecated ? `Deprecated. ${entry.description ?? ''}` : entry.description;
  const own = item(entry.name, entryUrl(view, context, entry), note);
  if (!isAsset(entry)) return [own];
  const pages = pagesOf(entry);
  return [
    own,
    ...pages.map((text) => item(text.page.title, fileUrl(view, context, entry, text.page), pageSummary(text))),
  ];
}

function blocksOf(view: View, context: RenderContext, entry: EntryView): string[] {
  const own = [`### ${linkTo(entry.name, entryUrl(view, context, entry))}`, detailsOf(entry)];
  if (!isAsset(entry)) return own;
  const pages = pagesOf(entry).flatMap(({ page, body }) => [
    `#### ${linkTo(page.title, fileUrl(view, context, entry, page))}`,
    quotedBody(body),
  ]);
  return [...own, quotedBody(bodyOf(entry)), ...pages];
}

/** Fenced, so that a team's Markdown cannot pose as this file's own headings and links. */
function quotedBody(body: string | undefined): string {
  return body?.trim() ? fenced(body, 'markdown') : '';
}

/** An entry without a file of its own is described by its ACT node. */
function entryUrl(view: View, context: RenderContext, entry: EntryView): string {
  if (isAsset(entry)) {
    const file = leadFileOf(entry);
    if (file) return fileUrl(view, context, entry, file);
  }
  return actNodeUrl(view, context, entryId(entry));
}
