import { DependenciesClient } from './areas/dependencies.js';
import { DraftsClient } from './areas/drafts.js';
import { KeysClient } from './areas/keys.js';
import { PeersClient } from './areas/peers.js';
import { ProposalsClient } from './areas/proposals.js';
import { type PageRequest, walkPages } from './pages.js';
import { refusalOf } from './reply.js';
import { json, raw, Requests, type Upload } from './requests.js';
import type * as api from './schemas/index.js';
import { type ClientOptions, type RequestParts, route, send } from './transport.js';
import { watchChanges, type WatchOptions } from './watch.js';

export interface Precondition {
  /** The revision that must be live for the write to go ahead; 0 if none may be. */
  ifMatch?: number;
}

export interface AuditFilter {
  /** One domain's events, which its publishers may list. Only admins may list all. */
  orgId?: string;
  outcome?: api.AuditEvent['outcome'];
}

/** The registry's HTTP API. Methods reject with a `ProblemError` or an `UnreachableError`. */
export class FrontdeskClient extends Requests {
  readonly dependencies: DependenciesClient;
  readonly drafts: DraftsClient;
  readonly keys: KeysClient;
  readonly peers: PeersClient;
  readonly proposals: ProposalsClient;
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    super(options);
    this.#options = options;
    this.dependencies = new DependenciesClient(options);
    this.drafts = new DraftsClient(options);
    this.keys = new KeysClient(options);
    this.peers = new PeersClient(options);
    this.proposals = new ProposalsClient(options);
  }

  async listDomains(query: Partial<api.DomainsQuery> = {}): Promise<api.DomainList> {
    return this.call('GET', '/v1/domains', 'domains', { query });
  }

  allDomains(): AsyncGenerator<api.DomainSummary> {
    return walkPages(
      (page) => this.listDomains(page),
      (list) => list.domains,
    );
  }

  async getDomain(orgId: string): Promise<api.DomainDetail> {
    return this.call('GET', route`/v1/domains/${orgId}`, 'entries');
  }

  /** The discovery documents that the domain has for this caller. */
  async listDocuments(orgId: string): Promise<api.DocumentList> {
    return this.call('GET', route`/v1/domains/${orgId}/documents`, 'documents');
  }

  async search(query: api.SearchRequest): Promise<api.SearchResults> {
    return this.call('GET', '/v1/search', 'results', { query });
  }

  /** By the `id` of a search result. */
  async getCapability(id: string): Promise<api.CapabilityDetail> {
    return this.call('GET', '/v1/capabilities', 'kind', { query: { id } });
  }

  /** A page of what an entry holds: pages, operations, components or files. For a page's id, its sections. */
  async listContents(query: api.ContentsRequest): Promise<api.ContentList> {
    return this.call('GET', '/v1/contents', 'items', { query });
  }

  /** One page, section, operation, component, package or text. Long text has a `next_cursor`. */
  async readContent(query: api.ContentRequest): Promise<api.ContentDetail> {
    return this.call('GET', '/v1/content', 'kind', { query });
  }

  /**
   * The bytes at a path under a domain's root, such as `/files/skill/open-port/SKILL.md`. The path has no escapes.
   * Reading stops soon after `maxBytes`, so a longer result is incomplete.
   */
  async download(orgId: string, path: string, maxBytes = Infinity): Promise<Uint8Array> {
    const segments = path
      .replace(/^\//, '')
      .split('/')
      .map((segment) => route`/${segment}`);
    const parts = { headers: { accept: '*/*' }, maxBytes };
    const reply = await send(this.#options, 'GET', route`/domains/${orgId}` + segments.join(''), parts);
    if (!reply.bytes) throw refusalOf(reply);
    return reply.bytes;
  }

  async createDomain(orgId: string, domain: Partial<api.NewDomain> = {}): Promise<api.DomainSummary> {
    return this.call('PUT', route`/v1/domains/${orgId}`, 'hosts', json(domain));
  }

  async configureDomain(orgId: string, settings: api.DomainSettings): Promise<api.DomainSummary> {
    return this.call('PATCH', route`/v1/domains/${orgId}`, 'hosts', json(settings));
  }

  async retireDomain(orgId: string, query: api.RetireQuery = {}): Promise<void> {
    return this.remove(route`/v1/domains/${orgId}`, { query });
  }

  async grantHost(orgId: string, host: string): Promise<api.DomainSummary> {
    return this.call('PUT', route`/v1/domains/${orgId}/hosts/${host}`, 'hosts');
  }

  async revokeHost(orgId: string, host: string): Promise<api.DomainSummary> {
    return this.call('DELETE', route`/v1/domains/${orgId}/hosts/${host}`, 'hosts');
  }

  async listPublishers(orgId: string): Promise<api.TrustedPublisherList> {
    return this.call('GET', route`/v1/domains/${orgId}/publishers`, 'publishers');
  }

  /** Adding a rule that the domain already has returns the existing one. */
  async trustPublisher(orgId: string, rule: api.NewTrustRule): Promise<api.TrustedPublisher> {
    return this.call('POST', route`/v1/domains/${orgId}/publishers`, 'rule', json(rule));
  }

  async removePublisher(orgId: string, id: string): Promise<void> {
    return this.remove(route`/v1/domains/${orgId}/publishers/${id}`);
  }

  async publish(
    orgId: string,
    upload: Upload,
    { ifMatch, ...query }: api.PublishQuery & Precondition = {},
  ): Promise<api.Publication> {
    return this.call(
      'PUT',
      route`/v1/domains/${orgId}/manifest`,
      'digest',
      guarded({ ...raw(upload), query }, ifMatch),
    );
  }

  /** Which of these digests the registry lacks for the domain. A bundle need carry no others. */
  async missingFiles(orgId: string, digests: string[]): Promise<api.DigestList> {
    return this.call('POST', route`/v1/domains/${orgId}/missing-files`, 'digests', json({ digests }));
  }

  /** What publishing the upload would change. Nothing is stored. */
  async diffUpload(orgId: string, upload: Upload, query: api.CompileQuery = {}): Promise<api.Diff> {
    return this.call('POST', route`/v1/domains/${orgId}/diff`, 'changes', { ...raw(upload), query });
  }

  async diffRevisions(orgId: string, query: api.DiffQuery = {}): Promise<api.Diff> {
    return this.call('GET', route`/v1/domains/${orgId}/diff`, 'changes', { query });
  }

  async listRevisions(orgId: string, page: PageRequest = {}): Promise<api.RevisionList> {
    return this.call('GET', route`/v1/domains/${orgId}/revisions`, 'revisions', { query: page });
  }

  /** Newest first. */
  allRevisions(orgId: string): AsyncGenerator<api.RevisionSummary> {
    return walkPages(
      (page) => this.listRevisions(orgId, page),
      (list) => list.revisions,
    );
  }

  async getRevision(orgId: string, revision: number): Promise<api.RevisionDetail> {
    return this.call('GET', route`/v1/domains/${orgId}/revisions/${revision}`, 'manifest');
  }

  async rollback(orgId: string, { ifMatch, ...request }: api.RollbackRequest & Precondition): Promise<api.Publication> {
    return this.call('POST', route`/v1/domains/${orgId}/rollback`, 'digest', guarded(json(request), ifMatch));
  }

  async listStatuses(page: PageRequest = {}): Promise<api.StatusList> {
    return this.call('GET', '/v1/status', 'servers', { query: page });
  }

  allStatuses(): AsyncGenerator<api.ServerStatus> {
    return walkPages(
      (page) => this.listStatuses(page),
      (list) => list.servers,
    );
  }

  /** What is down, blocked, drifting or deprecated, with counts. */
  async getOverview(query: Partial<api.OverviewQuery> = {}): Promise<api.Overview> {
    return this.call('GET', '/v1/overview', 'findings', { query });
  }

  async getStatus(orgId: string): Promise<api.StatusList> {
    return this.call('GET', route`/v1/domains/${orgId}/status`, 'servers');
  }

  /** Probes the domain's servers, and resolves once they have answered or timed out. */
  async refresh(orgId: string, query: api.RefreshQuery = {}): Promise<api.StatusList> {
    return this.call('POST', route`/v1/domains/${orgId}/refresh`, 'servers', { query });
  }

  /** With the `digest` of `unaccepted`, nothing is accepted but what was read there. */
  async acceptChanges(orgId: string, server: string, acceptance: api.Acceptance): Promise<api.ServerStatus> {
    return this.call('POST', route`/v1/domains/${orgId}/servers/${server}/accept`, 'status', json(acceptance));
  }

  async getUptime(orgId: string, server: string): Promise<api.Uptime> {
    return this.call('GET', route`/v1/domains/${orgId}/servers/${server}/uptime`, 'hours');
  }

  async listChanges(query: Partial<api.ChangesQuery> = {}): Promise<api.ChangePage> {
    return this.call('GET', '/v1/changes', 'changes', { query });
  }

  /** Each change as it happens. After a lost connection it goes on from the last id, so none is missed or repeated. */
  watchChanges(options: WatchOptions = {}): AsyncGenerator<api.ChangeEvent> {
    return watchChanges(this.#options, options);
  }

  async listTokens(page: PageRequest = {}): Promise<api.TokenList> {
    return this.call('GET', '/v1/tokens', 'tokens', { query: page });
  }

  allTokens(): AsyncGenerator<api.TokenSummary> {
    return walkPages(
      (page) => this.listTokens(page),
      (list) => list.tokens,
    );
  }

  async createToken(token: api.NewToken): Promise<api.IssuedToken> {
    return this.call('POST', '/v1/tokens', 'token', json(token));
  }

  async revokeToken(id: string): Promise<void> {
    return this.remove(route`/v1/tokens/${id}`);
  }

  async listWebhooks(page: PageRequest = {}): Promise<api.WebhookList> {
    return this.call('GET', '/v1/webhooks', 'webhooks', { query: page });
  }

  allWebhooks(): AsyncGenerator<api.WebhookSummary> {
    return walkPages(
      (page) => this.listWebhooks(page),
      (list) => list.webhooks,
    );
  }

  async createWebhook(webhook: api.NewWebhook): Promise<api.WebhookWithSecret> {
    return this.call('POST', '/v1/webhooks', 'secret', json(webhook));
  }

  async deleteWebhook(id: string): Promise<void> {
    return this.remove(route`/v1/webhooks/${id}`);
  }

  async rotateWebhookSecret(id: string): Promise<api.WebhookWithSecret> {
    return this.call('POST', route`/v1/webhooks/${id}/rotate`, 'secret');
  }

  async enableWebhook(id: string): Promise<api.WebhookSummary> {
    return this.call('POST', route`/v1/webhooks/${id}/enable`, 'types');
  }

  async listDeliveries(id: string, page: PageRequest = {}): Promise<api.DeliveryList> {
    return this.call('GET', route`/v1/webhooks/${id}/deliveries`, 'deliveries', { query: page });
  }

  /** Newest first. */
  allDeliveries(id: string): AsyncGenerator<api.Delivery> {
    return walkPages(
      (page) => this.listDeliveries(id, page),
      (list) => list.deliveries,
    );
  }

  async resendEvent(id: string, eventId: string): Promise<api.Redelivery> {
    return this.call('POST', route`/v1/webhooks/${id}/deliveries`, 'event_id', json({ event_id: eventId }));
  }

  /** The issuers that a person can sign in at. */
  async listLogins(): Promise<api.LoginOptionList> {
    return this.call('GET', '/v1/login', 'logins');
  }

  async whoami(): Promise<api.Whoami> {
    return this.call('GET', '/v1/whoami', 'scopes');
  }

  async listAuditEvents({ orgId, ...query }: AuditFilter & PageRequest = {}): Promise<api.AuditList> {
    return this.call('GET', orgId === undefined ? '/v1/audit' : route`/v1/domains/${orgId}/audit`, 'events', { query });
  }

  /** Newest first. */
  allAuditEvents(filter: AuditFilter = {}): AsyncGenerator<api.AuditEvent> {
    return walkPages(
      (page) => this.listAuditEvents({ ...filter, ...page }),
      (list) => list.events,
    );
  }

  /** The JSON Schema of a `library.yaml`, for editors. */
  async getManifestSchema(): Promise<Record<string, unknown>> {
    return this.call('GET', '/schemas/library.json', '$schema');
  }
}

function guarded(parts: RequestParts, ifMatch: number | undefined): RequestParts {
  return ifMatch === undefined ? parts : { ...parts, headers: { ...parts.headers, 'if-match': `"${ifMatch}"` } };
}
