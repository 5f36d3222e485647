import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Format } from '#formats';
import { ANONYMOUS, type Caller } from '#manifest';
import { Catalog } from '../catalog/catalog.js';
import { Connections } from '../connections/connections.js';
import { refusalOfView } from '../domains/refusal-of-view.js';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import type { DocumentPath } from './document-path.js';
import { chooseEncoding, type Encoding } from './encodings.js';
import { type PreparedDocument, prepareDocument, type RenderedDocument } from './prepared-document.js';
import { RecentAnswers } from './recent-answers.js';

const CACHE_BYTES = 64 * 1024 * 1024;
/** Roughly what the key, the headers and the objects around a body take. */
const ENTRY_OVERHEAD_BYTES = 1000;
/** The longest DNS name, with a port. */
const MAX_HOST_LENGTH = 260;

/** Stands in for an org id at the registry's own host. No path segment can spell it. */
const ALL_DOMAINS = '/';

/** Finds the document that a request asks for, and renders each one once. */
@Injectable()
export class Documents {
  private readonly cache = new LRUCache<string, PreparedDocument>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (document) => document.wire.length + ENTRY_OVERHEAD_BYTES,
    // Or the recent answers would keep alive what the cache no longer counts.
    dispose: () => this.recent.clear(),
  });
  private readonly recent = new RecentAnswers();
  private recentVersion = 0;
  private readonly preparing = new Map<string, Promise<PreparedDocument>>();
  private readonly ownHosts: Set<string>;
  private readonly vary: string;

  constructor(
    private readonly catalog: Catalog,
    private readonly connections: Connections,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    // Loopback too, so that a port-forward reaches the list.
    this.ownHosts = new Set([new URL(settings.publicUrl).hostname, 'localhost', '127.0.0.1', '[::1]']);
    this.vary = ['Authorization', 'Accept-Encoding', ...connections.varyHeaders].join(', ');
  }

  cached(request: IncomingMessage, caller: Caller, { format, orgId }: DocumentPath): PreparedDocument | undefined {
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    if (orgId !== undefined) return this.lookUp(orgId, caller, format, encoding);

    if (this.recentVersion !== this.catalog.version) this.recent.clear();
    this.recentVersion = this.catalog.version;
    const host = this.connections.hostOf(request);
    const recent = this.recent.find(host, caller, format, encoding);
    if (recent) return recent;

    const document = this.lookUp(this.subjectAt(host), caller, format, encoding);
    if (document && host.length <= MAX_HOST_LENGTH) this.recent.add(host, { caller, format, encoding }, document);
    return document;
  }

  async get(request: IncomingMessage, caller: Caller, { format, orgId }: DocumentPath): Promise<PreparedDocument> {
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    const subject = orgId ?? this.subjectAt(this.connections.hostOf(request));
    const key = subject && this.cacheKey(subject, caller, format, encoding);
    if (!key) {
      throw new FrontdeskError(
        'domain_not_found',
        `No domain is published ${orgId ? 'under this id' : 'at this host'}.`,
      );
    }
    const known = this.cache.get(key) ?? this.preparing.get(key);
    if (known) return known;

    const pending = prepareDocument(this.render(caller, format, subject), {
      encoding,
      anonymous: caller === ANONYMOUS,
      vary: this.vary,
    });
    this.preparing.set(key, pending);
    const document = await pending.finally(() => this.preparing.delete(key));
    this.cache.set(key, document);
    return document;
  }

  private lookUp(
    subject: string | undefined,
    caller: Caller,
    format: Format,
    encoding: Encoding,
  ): PreparedDocument | undefined {
    const key = subject && this.cacheKey(subject, caller, format, encoding);
    return key ? this.cache.get(key) : undefined;
  }

  private subjectAt(host: string): string | undefined {
    const name = host.toLowerCase().replace(/\.?(?::\d*)?$/, '');
    return this.catalog.orgIdAt(name) ?? (this.ownHosts.has(name) ? ALL_DOMAINS : undefined);
  }

  /** Holds the view's version, so nothing is ever invalidated: what is out of date is never asked for again. */
  private cacheKey(subject: string, caller: Caller, format: Format, encoding: Encoding): string | undefined {
    const view =
      subject === ALL_DOMAINS
        ? JSON.stringify([this.catalog.version, caller.scopes, caller.groups, caller.hasCertificateAndToken])
        : this.catalog.viewKey(caller, subject);
    const sharing = caller === ANONYMOUS ? 'shared' : 'own';
    return view && `${view} ${sharing} ${encoding} ${format.path}`;
  }

  private render(caller: Caller, format: Format, subject: string): RenderedDocument {
    const context = { publicUrl: this.settings.publicUrl };
    if (subject === ALL_DOMAINS) {
      const views = this.catalog.orgIds().flatMap((orgId) => this.catalog.view(caller, orgId) ?? []);
      return rendered(format, format.renderIndex?.(views, context));
    }
    const view = this.catalog.view(caller, subject);
    if (!view) throw refusalOfView(this.catalog, caller, subject);
    return rendered(format, format.render(view, context), view.revision);
  }
}

function rendered({ path, mediaType }: Format, text: string | undefined, revision?: number): RenderedDocument {
  if (text === undefined) throw new FrontdeskError('not_found', `There is nothing to put in ${path} here.`);
  return { text, mediaType, revision };
}
