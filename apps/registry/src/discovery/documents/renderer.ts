import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { agentCapabilities, BadQuery, type Format, type FormatFolder, monthOf, type RenderContext } from '#formats';
import { ANONYMOUS, type Caller, type View } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { typeHeadersOf } from '../../platform/http/media-types.js';
import type { RenderedDocument } from '../../platform/http/prepared-document.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { FileStore } from '../../state/files/file-store.js';
import type { DocumentPath } from './document-path.js';
import { refusalOfDocument } from './refusals.js';

/** Stands in for an org id at the registry's own host. No path segment can spell it. */
export const ALL_DOMAINS = '/';

const MAX_QUERY_LENGTH = 2000;

/** If a browser renders a reply as a page after all, that page has no origin and can run and load nothing. */
const SANDBOX = { 'content-security-policy': "sandbox; default-src 'none'" };

/** Renders the document at a path from the caller's view. Returns undefined if there is no document there. */
@Injectable()
export class Renderer {
  /** A folder is read item by item, so its view is cached. Only briefly, because a view holds the domain's texts. */
  private readonly folderViews = new LRUCache<string, View>({ max: 16, ttl: 10_000, ttlAutopurge: true });

  constructor(
    private readonly catalog: Catalog,
    private readonly files: FileStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** The view is taken before the first `await`, so the result matches the cache key that was made just before. */
  async render(
    caller: Caller,
    subject: string,
    { format, variant, choice }: DocumentPath,
  ): Promise<RenderedDocument | undefined> {
    const { publicUrl } = this.settings;
    const context = { publicUrl, month: monthOf(new Date()), isAuthenticated: caller !== ANONYMOUS, choice };
    if (subject === ALL_DOMAINS) return 'path' in format ? this.ofAllDomains(caller, format, context) : undefined;
    if ('prefix' in format) return this.ofFolder(this.folderView(caller, subject), format, context, variant);
    const view = this.view(caller, subject);
    return ofText(format, renderWithQuery(format, view, context, variant), context, view);
  }

  private ofAllDomains(caller: Caller, format: Format, context: RenderContext): RenderedDocument | undefined {
    if (!format.renderIndex) return undefined;
    const views = this.catalog.orgIds().flatMap((orgId) => this.catalog.view(caller, orgId) ?? []);
    return ofText(format, format.renderIndex(views, context), context);
  }

  private async ofFolder(
    view: View,
    folder: FormatFolder,
    context: RenderContext,
    name: string,
  ): Promise<RenderedDocument | undefined> {
    const item = folder.render(view, context, name);
    if (!item) return undefined;
    if ('text' in item) return ofText({ ...folder, mediaType: item.mediaType }, item.text, context, view);
    const body = await this.files.read(view.org_id, item.file.digest);
    return { body, headers: { ...typeHeadersOf(name, body), ...SANDBOX } };
  }

  private view(caller: Caller, orgId: string): View {
    const view = this.catalog.view(caller, orgId);
    if (!view) throw refusalOfDocument(this.catalog, caller, orgId);
    return view;
  }

  private folderView(caller: Caller, orgId: string): View {
    const key = `${orgId} ${this.catalog.viewKey(caller, orgId)}`;
    let view = this.folderViews.get(key);
    if (!view) this.folderViews.set(key, (view = this.view(caller, orgId)));
    return view;
  }
}

function renderWithQuery(format: Format, view: View, context: RenderContext, query: string): string | undefined {
  if (query.length > MAX_QUERY_LENGTH)
    throw new FrontdeskError('request_invalid', `A query may have at most ${MAX_QUERY_LENGTH} characters.`);
  try {
    return format.render(view, context, new URLSearchParams(query));
  } catch (error) {
    throw error instanceof BadQuery ? new FrontdeskError('request_invalid', error.message) : error;
  }
}

function ofText(
  format: Pick<Format, 'mediaType' | 'headers'>,
  text: string | undefined,
  context: RenderContext,
  view?: View,
): RenderedDocument | undefined {
  if (text === undefined) return undefined;
  const headers = { 'content-type': format.mediaType, ...format.headers?.(context, text, view) };
  // Only this document has the revision in its ETag. It is plain JSON and read very often, so it skips the sandbox
  // header.
  if (format === agentCapabilities) return { body: text, headers, revision: view?.revision };
  return { body: text, headers: { ...headers, ...SANDBOX } };
}
