import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Format } from '#formats';
import { ANONYMOUS, type Caller, READ_SCOPE } from '#manifest';
import { Catalog } from '../catalog/catalog.js';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { missingScope } from '../identity/access.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import type { DocumentPath } from './document-path.js';
import { chooseEncoding } from './encodings.js';
import { type PreparedDocument, prepareDocument, type RenderedDocument } from './prepared-document.js';

const CACHE_BYTES = 64 * 1024 * 1024;
/** Roughly what the key, the headers and the objects around a body take. */
const ENTRY_OVERHEAD_BYTES = 1000;

/** Stands in for an org id at the registry's own host. No path segment can spell it. */
const ALL_DOMAINS = '/';

/** Finds the document that a request asks for, and renders each one once. */
@Injectable()
export class Documents {
  private readonly cache = new LRUCache<string, PreparedDocument>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (document) => document.body.length + ENTRY_OVERHEAD_BYTES,
  });
  private readonly preparing = new Map<string, Promise<PreparedDocument>>();
  private readonly ownHosts: Set<string>;

  constructor(
    private readonly catalog: Catalog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    // Loopback too, so that a port-forward reaches the list.
    this.ownHosts = new Set([new URL(settings.publicUrl).hostname, 'localhost', '127.0.0.1', '[::1]']);
  }

  cached(request: IncomingMessage, caller: Caller, { format, orgId }: DocumentPath): PreparedDocument | undefined {
    const subject = orgId ?? this.subjectAt(request);
    const key = subject && this.cacheKey(request, caller, format, subject);
    return key ? this.cache.get(key) : undefined;
  }

  async get(request: IncomingMessage, caller: Caller, { format, orgId }: DocumentPath): Promise<PreparedDocument> {
    const subject = orgId ?? this.subjectAt(request);
    const key = subject && this.cacheKey(request, caller, format, subject);
    if (!key) {
      throw new FrontdeskError(
        'domain_not_found',
        `No domain is published ${orgId ? 'under this id' : 'at this host'}.`,
      );
    }
    const known = this.cache.get(key) ?? this.preparing.get(key);
    if (known) return known;

    const encoding = chooseEncoding(request.headers['accept-encoding']);
    const pending = prepareDocument(this.render(caller, format, subject), {
      encoding,
      anonymous: caller === ANONYMOUS,
    });
    this.preparing.set(key, pending);
    const document = await pending.finally(() => this.preparing.delete(key));
    this.cache.set(key, document);
    return document;
  }

  private subjectAt({ headers: { host = '' } }: IncomingMessage): string | undefined {
    const exact = this.catalog.orgIdAt(host);
    if (exact !== undefined) return exact;
    const name = host.toLowerCase().replace(/\.?(?::\d*)?$/, '');
    return this.catalog.orgIdAt(name) ?? (this.ownHosts.has(name) ? ALL_DOMAINS : undefined);
  }

  /** Holds the view's version, so nothing is ever invalidated: what is out of date is never asked for again. */
  private cacheKey(request: IncomingMessage, caller: Caller, format: Format, subject: string): string | undefined {
    const view =
      subject === ALL_DOMAINS
        ? JSON.stringify([this.catalog.version, caller.scopes, caller.groups])
        : this.catalog.viewKey(caller, subject);
    const sharing = caller === ANONYMOUS ? 'shared' : 'own';
    return view && `${view} ${sharing} ${chooseEncoding(request.headers['accept-encoding'])} ${format.path}`;
  }

  private render(caller: Caller, format: Format, subject: string): RenderedDocument {
    const context = { publicUrl: this.settings.publicUrl };
    if (subject === ALL_DOMAINS) {
      const views = this.catalog.orgIds().flatMap((orgId) => this.catalog.view(caller, orgId) ?? []);
      return rendered(format, format.renderIndex?.(views, context));
    }
    const view = this.catalog.view(caller, subject);
    if (!view) throw missingScope(caller, READ_SCOPE);
    return rendered(format, format.render(view, context), view.revision);
  }
}

function rendered({ path, mediaType }: Format, text: string | undefined, revision?: number): RenderedDocument {
  if (text === undefined) throw new FrontdeskError('not_found', `There is nothing to put in ${path} here.`);
  return { text, mediaType, revision };
}
