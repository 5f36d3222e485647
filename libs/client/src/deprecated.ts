// The names that methods were released under. A new method needs nothing here.
// Each `all…` alias pages through its `list…` alias, so that a subclass that overrides one changes both.

import { type PageRequest, walkPages } from './pages.js';
import { BaseClient, type Upload } from './requests.js';
import { ApprovalsResource } from './resources/approvals.js';
import type { AuditFilter, AuditResource } from './resources/audit.js';
import type { CapabilitiesResource } from './resources/capabilities.js';
import type { ChangesResource } from './resources/changes.js';
import type { ContentsResource } from './resources/contents.js';
import { ConversationsResource } from './resources/conversations.js';
import type { DeliveriesResource } from './resources/deliveries.js';
import { DependenciesResource } from './resources/dependencies.js';
import type { DocumentsResource } from './resources/documents.js';
import type { DomainsResource } from './resources/domains.js';
import { DraftsResource } from './resources/drafts.js';
import type { FilesResource } from './resources/files.js';
import type { HostsResource } from './resources/hosts.js';
import type { IdentityResource } from './resources/identity.js';
import { KeysResource } from './resources/keys.js';
import type { LoginsResource } from './resources/logins.js';
import type { ManifestSchemaResource } from './resources/manifest-schema.js';
import type { OverviewResource } from './resources/overview.js';
import { PeersResource } from './resources/peers.js';
import { ProposalsResource } from './resources/proposals.js';
import type { PublishersResource } from './resources/publishers.js';
import type { Precondition, RevisionsResource } from './resources/revisions.js';
import type { ServersResource } from './resources/servers.js';
import type { StatusesResource } from './resources/statuses.js';
import type { TokensResource } from './resources/tokens.js';
import type { WebhooksResource } from './resources/webhooks.js';
import type * as api from './schemas/index.js';
import type { WatchOptions } from './watch.js';

export abstract class ClientWithAliases extends BaseClient {
  abstract readonly audit: AuditResource;
  abstract readonly capabilities: CapabilitiesResource;
  abstract readonly changes: ChangesResource;
  abstract readonly contents: ContentsResource;
  abstract readonly deliveries: DeliveriesResource;
  abstract readonly documents: DocumentsResource;
  abstract readonly domains: DomainsResource;
  abstract readonly files: FilesResource;
  abstract readonly hosts: HostsResource;
  abstract readonly identity: IdentityResource;
  abstract readonly logins: LoginsResource;
  abstract readonly manifestSchema: ManifestSchemaResource;
  abstract readonly overview: OverviewResource;
  abstract readonly publishers: PublishersResource;
  abstract readonly revisions: RevisionsResource;
  abstract readonly servers: ServersResource;
  abstract readonly statuses: StatusesResource;
  abstract readonly tokens: TokensResource;
  abstract readonly webhooks: WebhooksResource;

  /** @deprecated Use `domains.list`. */
  listDomains(query: Partial<api.DomainsQuery> = {}): Promise<api.DomainList> {
    return this.domains.list(query);
  }

  /** @deprecated Use `domains.all`. */
  allDomains(): AsyncGenerator<api.DomainSummary> {
    return walkPages(
      (page) => this.listDomains(page),
      (list) => list.domains,
    );
  }

  /** @deprecated Use `domains.get`. */
  getDomain(orgId: string): Promise<api.DomainDetail> {
    return this.domains.get(orgId);
  }

  /** @deprecated Use `domains.create`. */
  createDomain(orgId: string, domain: Partial<api.NewDomain> = {}): Promise<api.DomainSummary> {
    return this.domains.create(orgId, domain);
  }

  /** @deprecated Use `domains.update`. */
  configureDomain(orgId: string, settings: api.DomainSettings): Promise<api.DomainSummary> {
    return this.domains.update(orgId, settings);
  }

  /** @deprecated Use `domains.delete`. */
  retireDomain(orgId: string, query: api.RetireQuery = {}): Promise<void> {
    return this.domains.delete(orgId, query);
  }

  /** @deprecated Use `documents.list`. */
  listDocuments(orgId: string): Promise<api.DocumentList> {
    return this.documents.list(orgId);
  }

  /** @deprecated Use `capabilities.search`. */
  search(query: api.SearchRequest): Promise<api.SearchResults> {
    return this.capabilities.search(query);
  }

  /** @deprecated Use `capabilities.get`. */
  getCapability(id: string): Promise<api.CapabilityDetail> {
    return this.capabilities.get(id);
  }

  /** @deprecated Use `contents.list`. */
  listContents(query: api.ContentsRequest): Promise<api.ContentList> {
    return this.contents.list(query);
  }

  /** @deprecated Use `contents.get`. */
  readContent(query: api.ContentRequest): Promise<api.ContentDetail> {
    return this.contents.get(query);
  }

  /** @deprecated Use `files.download`. */
  download(orgId: string, path: string, maxBytes = Infinity): Promise<Uint8Array> {
    return this.files.download(orgId, path, maxBytes);
  }

  /** @deprecated Use `files.listMissing`. */
  missingFiles(orgId: string, digests: string[]): Promise<api.DigestList> {
    return this.files.listMissing(orgId, digests);
  }

  /** @deprecated Use `hosts.grant`. */
  grantHost(orgId: string, host: string): Promise<api.DomainSummary> {
    return this.hosts.grant(orgId, host);
  }

  /** @deprecated Use `hosts.revoke`. */
  revokeHost(orgId: string, host: string): Promise<api.DomainSummary> {
    return this.hosts.revoke(orgId, host);
  }

  /** @deprecated Use `publishers.list`. */
  listPublishers(orgId: string): Promise<api.TrustedPublisherList> {
    return this.publishers.list(orgId);
  }

  /** @deprecated Use `publishers.create`. */
  trustPublisher(orgId: string, rule: api.NewTrustRule): Promise<api.TrustedPublisher> {
    return this.publishers.create(orgId, rule);
  }

  /** @deprecated Use `publishers.delete`. */
  removePublisher(orgId: string, id: string): Promise<void> {
    return this.publishers.delete(orgId, id);
  }

  /** @deprecated Use `revisions.list`. */
  listRevisions(orgId: string, page: PageRequest = {}): Promise<api.RevisionList> {
    return this.revisions.list(orgId, page);
  }

  /** @deprecated Use `revisions.all`. */
  allRevisions(orgId: string): AsyncGenerator<api.RevisionSummary> {
    return walkPages(
      (page) => this.listRevisions(orgId, page),
      (list) => list.revisions,
    );
  }

  /** @deprecated Use `revisions.get`. */
  getRevision(orgId: string, revision: number): Promise<api.RevisionDetail> {
    return this.revisions.get(orgId, revision);
  }

  /** @deprecated Use `revisions.publish`. */
  publish(orgId: string, upload: Upload, options: api.PublishQuery & Precondition = {}): Promise<api.Publication> {
    return this.revisions.publish(orgId, upload, options);
  }

  /** @deprecated Use `revisions.rollback`. */
  rollback(orgId: string, options: api.RollbackRequest & Precondition): Promise<api.Publication> {
    return this.revisions.rollback(orgId, options);
  }

  /** @deprecated Use `revisions.diff`. */
  diffRevisions(orgId: string, query: api.DiffQuery = {}): Promise<api.Diff> {
    return this.revisions.diff(orgId, query);
  }

  /** @deprecated Use `revisions.diffUpload`. */
  diffUpload(orgId: string, upload: Upload, query: api.CompileQuery = {}): Promise<api.Diff> {
    return this.revisions.diffUpload(orgId, upload, query);
  }

  /** @deprecated Use `statuses.list`. */
  listStatuses(page: PageRequest = {}): Promise<api.StatusList> {
    return this.statuses.list(page);
  }

  /** @deprecated Use `statuses.all`. */
  allStatuses(): AsyncGenerator<api.ServerStatus> {
    return walkPages(
      (page) => this.listStatuses(page),
      (list) => list.servers,
    );
  }

  /** @deprecated Use `statuses.get`. */
  getStatus(orgId: string): Promise<api.StatusList> {
    return this.statuses.get(orgId);
  }

  /** @deprecated Use `statuses.refresh`. */
  refresh(orgId: string, query: api.RefreshQuery = {}): Promise<api.StatusList> {
    return this.statuses.refresh(orgId, query);
  }

  /** @deprecated Use `overview.get`. */
  getOverview(query: Partial<api.OverviewQuery> = {}): Promise<api.Overview> {
    return this.overview.get(query);
  }

  /** @deprecated Use `servers.acceptChanges`. */
  acceptChanges(orgId: string, server: string, acceptance: api.Acceptance): Promise<api.ServerStatus> {
    return this.servers.acceptChanges(orgId, server, acceptance);
  }

  /** @deprecated Use `servers.getUptime`. */
  getUptime(orgId: string, server: string): Promise<api.Uptime> {
    return this.servers.getUptime(orgId, server);
  }

  /** @deprecated Use `changes.list`. */
  listChanges(query: Partial<api.ChangesQuery> = {}): Promise<api.ChangePage> {
    return this.changes.list(query);
  }

  /** @deprecated Use `changes.watch`. */
  watchChanges(options: WatchOptions = {}): AsyncGenerator<api.ChangeEvent> {
    return this.changes.watch(options);
  }

  /** @deprecated Use `tokens.list`. */
  listTokens(page: PageRequest = {}): Promise<api.TokenList> {
    return this.tokens.list(page);
  }

  /** @deprecated Use `tokens.all`. */
  allTokens(): AsyncGenerator<api.TokenSummary> {
    return walkPages(
      (page) => this.listTokens(page),
      (list) => list.tokens,
    );
  }

  /** @deprecated Use `tokens.create`. */
  createToken(token: api.NewToken): Promise<api.IssuedToken> {
    return this.tokens.create(token);
  }

  /** @deprecated Use `tokens.delete`. */
  revokeToken(id: string): Promise<void> {
    return this.tokens.delete(id);
  }

  /** @deprecated Use `webhooks.list`. */
  listWebhooks(page: PageRequest = {}): Promise<api.WebhookList> {
    return this.webhooks.list(page);
  }

  /** @deprecated Use `webhooks.all`. */
  allWebhooks(): AsyncGenerator<api.WebhookSummary> {
    return walkPages(
      (page) => this.listWebhooks(page),
      (list) => list.webhooks,
    );
  }

  /** @deprecated Use `webhooks.create`. */
  createWebhook(webhook: api.NewWebhook): Promise<api.WebhookWithSecret> {
    return this.webhooks.create(webhook);
  }

  /** @deprecated Use `webhooks.delete`. */
  deleteWebhook(id: string): Promise<void> {
    return this.webhooks.delete(id);
  }

  /** @deprecated Use `webhooks.rotateSecret`. */
  rotateWebhookSecret(id: string): Promise<api.WebhookWithSecret> {
    return this.webhooks.rotateSecret(id);
  }

  /** @deprecated Use `webhooks.enable`. */
  enableWebhook(id: string): Promise<api.WebhookSummary> {
    return this.webhooks.enable(id);
  }

  /** @deprecated Use `deliveries.list`. */
  listDeliveries(id: string, page: PageRequest = {}): Promise<api.DeliveryList> {
    return this.deliveries.list(id, page);
  }

  /** @deprecated Use `deliveries.all`. */
  allDeliveries(id: string): AsyncGenerator<api.Delivery> {
    return walkPages(
      (page) => this.listDeliveries(id, page),
      (list) => list.deliveries,
    );
  }

  /** @deprecated Use `deliveries.resend`. */
  resendEvent(id: string, eventId: string): Promise<api.Redelivery> {
    return this.deliveries.resend(id, eventId);
  }

  /** @deprecated Use `logins.list`. */
  listLogins(): Promise<api.LoginOptionList> {
    return this.logins.list();
  }

  /** @deprecated Use `identity.get`. */
  whoami(): Promise<api.Whoami> {
    return this.identity.get();
  }

  /** @deprecated Use `audit.list`. */
  listAuditEvents(options: AuditFilter & PageRequest = {}): Promise<api.AuditList> {
    return this.audit.list(options);
  }

  /** @deprecated Use `audit.all`. */
  allAuditEvents(filter: AuditFilter = {}): AsyncGenerator<api.AuditEvent> {
    return walkPages(
      (page) => this.listAuditEvents({ ...filter, ...page }),
      (list) => list.events,
    );
  }

  /** @deprecated Use `manifestSchema.get`. */
  getManifestSchema(): Promise<Record<string, unknown>> {
    return this.manifestSchema.get();
  }
}

export class DependenciesWithAliases extends DependenciesResource {
  /** @deprecated Use `dependencies.list`. */
  dependenciesOf(orgId: string): Promise<api.DependencyList> {
    return this.list(orgId);
  }

  /** @deprecated Use `dependencies.listDependents`. */
  dependentsOf(orgId: string, page: PageRequest = {}): Promise<api.DependentList> {
    return this.listDependents(orgId, page);
  }

  /** @deprecated Use `dependencies.getGraph`. */
  graph(): Promise<api.DependencyGraph> {
    return this.getGraph();
  }
}

export class DraftsWithAliases extends DraftsResource {
  readonly #approvals = new ApprovalsResource(this.requests);

  /** @deprecated Use `drafts.update`. */
  set(orgId: string, name: string, change: api.DraftChange): Promise<api.DraftDetail> {
    return this.update(orgId, name, change);
  }

  /** @deprecated Use `drafts.deleteEntry`. */
  removeEntry(orgId: string, name: string, target: api.DraftTarget): Promise<api.DraftDetail> {
    return this.deleteEntry(orgId, name, target);
  }

  /** @deprecated Use `drafts.delete`. */
  discard(orgId: string, name: string, query: api.DiscardQuery = {}): Promise<void> {
    return this.delete(orgId, name, query);
  }

  /** @deprecated Use `drafts.getPatch`. */
  edits(orgId: string, name: string, query: api.PatchQuery = {}): Promise<api.DraftPatch> {
    return this.getPatch(orgId, name, query);
  }

  /** @deprecated Use `drafts.applyPatch`. */
  patch(orgId: string, name: string, request: api.PatchRequest): Promise<api.DraftPatch> {
    return this.applyPatch(orgId, name, request);
  }

  /** @deprecated Use `approvals.list`. */
  listApprovals(orgId: string): Promise<api.ApprovalList> {
    return this.#approvals.list(orgId);
  }

  /** @deprecated Use `approvals.get`. */
  getApproval(orgId: string, id: string): Promise<api.ApprovalDetail> {
    return this.#approvals.get(orgId, id);
  }

  /** @deprecated Use `approvals.approve`. */
  approve(orgId: string, id: string, request: api.ApproveRequest): Promise<api.Publication> {
    return this.#approvals.approve(orgId, id, request);
  }

  /** @deprecated Use `approvals.reject`. */
  reject(orgId: string, id: string, request: api.RejectRequest = {}): Promise<api.ApprovalSummary> {
    return this.#approvals.reject(orgId, id, request);
  }
}

export class KeysWithAliases extends KeysResource {
  /** @deprecated Use `keys.delete`. */
  retire(id: string): Promise<api.KeyList> {
    return this.delete(id);
  }
}

export class PeersWithAliases extends PeersResource {
  /** @deprecated Use `peers.create`. */
  add(peer: api.NewPeer): Promise<api.Peer> {
    return this.create(peer);
  }
}

export class ProposalsWithAliases extends ProposalsResource {
  readonly #conversations = new ConversationsResource(this.requests);

  /** @deprecated Use `proposals.create`. */
  propose(orgId: string, proposal: api.NewProposal): Promise<api.SentProposal> {
    return this.create(orgId, proposal);
  }

  /** @deprecated Use `proposals.update`. */
  move(orgId: string, id: string, move: api.ProposalMove): Promise<api.ProposalDetail> {
    return this.update(orgId, id, move);
  }

  /** @deprecated Use `conversations.list`. */
  listConversations(
    orgId: string | undefined,
    query: Partial<api.SharedConversationsQuery> = {},
  ): Promise<api.ConversationList> {
    return this.#conversations.list(orgId, query);
  }

  /** @deprecated Use `conversations.all`. */
  allConversations(orgId: string | undefined): AsyncGenerator<api.ConversationSummary> {
    return walkPages(
      (page) => this.listConversations(orgId, page),
      (list) => list.conversations,
    );
  }

  /** @deprecated Use `conversations.get`. */
  getConversation(orgId: string | undefined, id: string, page: PageRequest = {}): Promise<api.ConversationPage> {
    return this.#conversations.get(orgId, id, page);
  }

  /** @deprecated Use `conversations.send`. */
  sendMessage(orgId: string, message: api.NewMessage): Promise<api.SentMessage> {
    return this.#conversations.send(orgId, message);
  }

  /** @deprecated Use `conversations.share`. */
  share(orgId: string, id: string, share: boolean): Promise<api.ConversationSummary> {
    return this.#conversations.share(orgId, id, share);
  }
}
