import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { INBOX_PATH, renderAgentInbox } from '#formats';
import { ANONYMOUS, type Caller } from '#manifest';
import { Connections } from '../platform/connections/connections.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { chooseEncoding, type Encoding } from '../platform/http/encodings.js';
import { type PreparedDocument, prepareDocument } from '../platform/http/prepared-document.js';
import { SETTINGS, type Settings } from '../platform/settings/settings.js';
import { Catalog } from '../state/catalog/catalog.js';
import { refusalOfView } from '../state/catalog/refusal-of-view.js';
import { ConversationAccess } from './conversation-access.js';
import { ProposalIndex } from './proposal-index.js';

/** A shared cache must revalidate every time, or it would outlast a change of status or a withdrawn consent. */
const HEADERS = { 'content-type': 'application/json; charset=utf-8', 'cache-control': 'public, no-cache' };

/** Serves `agent-inbox.json` from memory. */
@Injectable()
export class Inboxes {
  private readonly cache = new LRUCache<string, { document?: PreparedDocument }>({
    maxSize: 8 * 1024 * 1024,
    sizeCalculation: ({ document }, key) => (document?.body.length ?? 0) + key.length + 1000,
  });

  constructor(
    private readonly catalog: Catalog,
    private readonly index: ProposalIndex,
    private readonly access: ConversationAccess,
    private readonly connections: Connections,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** With no org id, the request's host names the domain. */
  async get(request: IncomingMessage, caller: Caller, named?: string): Promise<PreparedDocument> {
    const host = this.connections.hostOf(request).toLowerCase();
    const orgId = named ?? this.catalog.orgIdAt(host.replace(/\.?(?::\d*)?$/, ''));
    if (orgId === undefined || !this.catalog.isPublished(orgId)) {
      throw new FrontdeskError(
        'domain_not_found',
        `No domain is published ${named ? 'under this id' : 'at this host'}.`,
      );
    }
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    const rights = [caller === ANONYMOUS, caller.scopes, caller.groups, caller.hasCertificateAndToken];
    const key = JSON.stringify([this.catalog.version, this.index.version, orgId, encoding, rights]);
    let known = this.cache.get(key);
    if (!known) this.cache.set(key, (known = { document: await this.prepare(caller, orgId, encoding) }));
    if (!known.document) throw new FrontdeskError('not_found', `There is nothing to put in ${INBOX_PATH} here.`);
    return known.document;
  }

  private async prepare(caller: Caller, orgId: string, encoding: Encoding): Promise<PreparedDocument | undefined> {
    if (!this.catalog.speaksFor(caller, orgId) && !this.catalog.view(caller, orgId)) {
      throw refusalOfView(this.catalog, caller, orgId);
    }
    const mayRead = this.access.readerOf(caller);
    const proposals = this.index.of(orgId).filter(({ from, to, shared }) => mayRead(from, to, shared));
    const body = renderAgentInbox(orgId, proposals, this.settings.publicUrl);
    if (body === undefined) return undefined;
    const vary = ['Authorization', 'Accept-Encoding', ...this.connections.varyHeaders].join(', ');
    return prepareDocument({ body, headers: HEADERS }, { encoding, anonymous: caller === ANONYMOUS, vary });
  }
}
