import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { agentCapabilities, monthOf } from '#formats';
import { ANONYMOUS, type Caller } from '#manifest';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { chooseEncoding, type Encoding } from '../../platform/http/encodings.js';
import { type PreparedDocument, prepareDocument } from '../../platform/http/prepared-document.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { type DocumentPath, negotiated, pathOf } from './document-path.js';
import { HostCache } from './host-cache.js';
import { noDomainAt } from './refusals.js';
import { ALL_DOMAINS, Renderer } from './renderer.js';

const MIB = 1024 * 1024;
/** Roughly what the headers and the objects around a body take. */
const ENTRY_OVERHEAD_BYTES = 1000;
/** The longest DNS name, with a port. */
const MAX_HOST_LENGTH = 260;

type Cache = LRUCache<string, PreparedDocument>;

const sizeOf = (document: PreparedDocument, key: string): number =>
  document.body.length + key.length + ENTRY_OVERHEAD_BYTES;

/** Finds the document that a request asks for, and renders each one once. */
@Injectable()
export class Documents {
  /** The request headers that can change any document. */
  readonly vary: string;
  /** `agent-capabilities.json` has its own cache, so that a crawl of other files cannot evict it. */
  private readonly capabilities: Cache = new LRUCache({
    maxSize: 64 * MIB,
    sizeCalculation: sizeOf,
    // The host cache would otherwise keep an evicted document in memory.
    dispose: () => this.hostCache.clear(),
  });
  private readonly others: Cache = new LRUCache({ maxSize: 64 * MIB, sizeCalculation: sizeOf });
  private readonly absent = new LRUCache<string, true>({
    max: 10_000,
    maxSize: 2 * MIB,
    sizeCalculation: (_, key) => key.length,
  });
  private readonly hostCache = new HostCache();
  private hostCacheVersion = 0;
  private readonly preparing = new Map<string, Promise<PreparedDocument | undefined>>();
  private readonly ownHosts: Set<string>;

  constructor(
    private readonly catalog: Catalog,
    private readonly connections: Connections,
    private readonly renderer: Renderer,
    @Inject(SETTINGS) settings: Settings,
  ) {
    // Loopback names count as the registry's own host, so that a port-forward reaches the list of domains.
    this.ownHosts = new Set([new URL(settings.publicUrl).hostname, 'localhost', '127.0.0.1', '[::1]']);
    this.vary = ['Authorization', 'Accept-Encoding', ...connections.varyHeaders].join(', ');
  }

  cached(request: IncomingMessage, caller: Caller, path: DocumentPath): PreparedDocument | undefined {
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    if (path.format !== agentCapabilities)
      return this.lookUp(this.subjectOf(request, path), caller, negotiated(path, request), encoding);
    if (path.orgId !== undefined) return this.lookUp(path.orgId, caller, path, encoding);
    const host = this.connections.hostOf(request);

    if (this.hostCacheVersion !== this.catalog.version) this.hostCache.clear();
    this.hostCacheVersion = this.catalog.version;
    const hostCache = this.hostCache.find(host, caller, encoding);
    if (hostCache) return hostCache;

    const document = this.lookUp(this.subjectAt(host), caller, path, encoding);
    if (document && host.length <= MAX_HOST_LENGTH) this.hostCache.add(host, { caller, encoding }, document);
    return document;
  }

  async get(request: IncomingMessage, caller: Caller, asked: DocumentPath): Promise<PreparedDocument> {
    const path = negotiated(asked, request);
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    const subject = this.subjectOf(request, path);
    const key = subject && this.cacheKey(subject, caller, path, encoding);
    if (!key) throw noDomainAt(path.orgId);
    if (this.absent.get(key)) throw nothingAt(path);
    const known = this.cacheFor(path).get(key);
    if (known) return known;

    let pending = this.preparing.get(key);
    if (!pending) {
      pending = this.prepare(key, subject, caller, path, encoding).finally(() => this.preparing.delete(key));
      this.preparing.set(key, pending);
    }
    const document = await pending;
    if (!document) throw nothingAt(path);
    return document;
  }

  /** The org id that a request is about, or `ALL_DOMAINS`. */
  subjectOf(request: IncomingMessage, { orgId }: Pick<DocumentPath, 'orgId'>): string | undefined {
    return orgId ?? this.subjectAt(this.connections.hostOf(request));
  }

  private async prepare(
    key: string,
    subject: string,
    caller: Caller,
    path: DocumentPath,
    encoding: Encoding,
  ): Promise<PreparedDocument | undefined> {
    const rendered = await this.renderer.render(caller, subject, path);
    const asked = path.format === agentCapabilities ? 'Want-Signature' : path.format.negotiation?.header;
    const vary = asked ? `${this.vary}, ${asked}` : this.vary;
    const delivery = { encoding, anonymous: caller === ANONYMOUS, vary };
    const document = rendered && (await prepareDocument(rendered, delivery));
    if (document) this.cacheFor(path).set(key, document);
    else this.absent.set(key, true);
    return document;
  }

  private lookUp(
    subject: string | undefined,
    caller: Caller,
    path: DocumentPath,
    encoding: Encoding,
  ): PreparedDocument | undefined {
    const key = subject && this.cacheKey(subject, caller, path, encoding);
    return key ? this.cacheFor(path).get(key) : undefined;
  }

  private cacheFor({ format }: DocumentPath): Cache {
    return format === agentCapabilities ? this.capabilities : this.others;
  }

  private subjectAt(host: string): string | undefined {
    const name = host.toLowerCase().replace(/\.?(?::\d*)?$/, '');
    return this.catalog.orgIdAt(name) ?? (this.ownHosts.has(name) ? ALL_DOMAINS : undefined);
  }

  /** The key holds the view's version, so nothing needs invalidating: an outdated key is never asked for again. */
  private cacheKey(subject: string, caller: Caller, path: DocumentPath, encoding: Encoding): string | undefined {
    const view =
      subject === ALL_DOMAINS
        ? JSON.stringify([this.catalog.version, caller.scopes, caller.groups, caller.hasCertificateAndToken])
        : this.catalog.viewKey(caller, subject);
    const key = view && `${view} ${caller === ANONYMOUS ? 'shared' : 'own'} ${encoding}`;
    if (!key || path.format === agentCapabilities) return key;
    return `${key} ${monthOf(new Date()).getTime()} ${pathOf(path.format)} ${path.choice ?? ''} ${path.variant}`;
  }
}

function nothingAt({ format }: DocumentPath): FrontdeskError {
  const message =
    'path' in format ? `There is nothing to put in ${format.path} here.` : `There is no such file in ${format.prefix}.`;
  return new FrontdeskError('not_found', message);
}
