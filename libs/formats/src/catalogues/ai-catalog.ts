import type { View } from '#manifest';
import type { Format, RenderContext } from '../format.js';
import { toJson } from '../text.js';
import {
  AI_CATALOG_PATH,
  AI_CATALOG_TYPE,
  type CatalogEntry,
  catalogEntriesOf,
  nestedCatalogOf,
  searchServiceOf,
} from './catalog-entries.js';

export const aiCatalog = {
  path: AI_CATALOG_PATH,
  mediaType: AI_CATALOG_TYPE,
  render(view: View, context: RenderContext): string | undefined {
    const entries = catalogEntriesOf(view, context);
    if (entries.length === 0) return undefined;
    const search = context.isStaticSite ? [] : [searchServiceOf(context, view)];
    return toCatalog(view.org_id, [...entries, ...search]);
  },
  renderIndex(views: View[], context: RenderContext): string {
    // One entry is enough to tell that a domain has a catalogue.
    const listed = views.filter((view) =>
      view.entries.some((entry) => catalogEntriesOf({ ...view, entries: [entry] }, context).length > 0),
    );
    return toCatalog('Frontdesk', [...listed.map((view) => nestedCatalogOf(view, context)), searchServiceOf(context)]);
  },
} satisfies Format;

/** `aiCatalog` at a second path. ARD 0.91 looks only at this one, and Server Card clients only at the other. */
export const ardJson = {
  ...aiCatalog,
  path: '/.well-known/ard.json',
  mediaType: 'application/json; charset=utf-8',
} satisfies Format;

function toCatalog(displayName: string, entries: CatalogEntry[]): string {
  return toJson({ specVersion: '1.0', host: { displayName }, entries });
}
