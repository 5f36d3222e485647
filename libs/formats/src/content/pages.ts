import { type EntryView, isAsset, type Page, summaryOf } from '#manifest';

export interface PageText {
  page: Page;
  /** Without its front matter. */
  body: string;
}

/** Empty for anything but docs. It looks each file up once, where `textAt` would search for it. */
export function pagesOf(entry: EntryView): PageText[] {
  if (!isAsset(entry) || entry.content?.type !== 'docs') return [];
  const texts = 'texts' in entry ? entry.texts : undefined;
  const byPath = new Map(entry.files?.map(({ path, digest }) => [path, texts?.[digest]]));
  return entry.content.pages.map((page) => ({ page, body: byPath.get(page.path)?.slice(page.start) ?? '' }));
}

export function pageSummary({ page, body }: PageText): string | undefined {
  return page.description ?? summaryOf(body);
}
