import {
  ClientWithAliases,
  DependenciesWithAliases,
  DraftsWithAliases,
  KeysWithAliases,
  PeersWithAliases,
  ProposalsWithAliases,
} from './deprecated.js';
import { ApprovalsResource } from './resources/approvals.js';
import { AuditResource } from './resources/audit.js';
import { CapabilitiesResource } from './resources/capabilities.js';
import { ChangesResource } from './resources/changes.js';
import { ContentsResource } from './resources/contents.js';
import { ConversationsResource } from './resources/conversations.js';
import { DeliveriesResource } from './resources/deliveries.js';
import { DocumentsResource } from './resources/documents.js';
import { DomainsResource } from './resources/domains.js';
import { FilesResource } from './resources/files.js';
import { HostsResource } from './resources/hosts.js';
import { IdentityResource } from './resources/identity.js';
import { LoginsResource } from './resources/logins.js';
import { ManifestSchemaResource } from './resources/manifest-schema.js';
import { OverviewResource } from './resources/overview.js';
import { PublishersResource } from './resources/publishers.js';
import { RevisionsResource } from './resources/revisions.js';
import { ServersResource } from './resources/servers.js';
import { StatusesResource } from './resources/statuses.js';
import { TokensResource } from './resources/tokens.js';
import { WebhooksResource } from './resources/webhooks.js';

/**
 * The registry's HTTP API, with one property for each resource. Methods reject with a `ProblemError` or an
 * `UnreachableError`.
 *
 * Resources share their verbs: `list` (one page), `all` (every page), `get`, `create`, `update` and `delete`.
 * Any other action has its own, such as `publish` or `rotate`.
 */
export class FrontdeskClient extends ClientWithAliases {
  readonly approvals = new ApprovalsResource(this.requests);
  readonly audit = new AuditResource(this.requests);
  readonly capabilities = new CapabilitiesResource(this.requests);
  readonly changes = new ChangesResource(this.requests);
  readonly contents = new ContentsResource(this.requests);
  readonly conversations = new ConversationsResource(this.requests);
  readonly deliveries = new DeliveriesResource(this.requests);
  readonly dependencies = new DependenciesWithAliases(this.requests);
  readonly documents = new DocumentsResource(this.requests);
  readonly domains = new DomainsResource(this.requests);
  readonly drafts = new DraftsWithAliases(this.requests);
  readonly files = new FilesResource(this.requests);
  readonly hosts = new HostsResource(this.requests);
  readonly identity = new IdentityResource(this.requests);
  readonly keys = new KeysWithAliases(this.requests);
  readonly logins = new LoginsResource(this.requests);
  readonly manifestSchema = new ManifestSchemaResource(this.requests);
  readonly overview = new OverviewResource(this.requests);
  readonly peers = new PeersWithAliases(this.requests);
  readonly proposals = new ProposalsWithAliases(this.requests);
  readonly publishers = new PublishersResource(this.requests);
  readonly revisions = new RevisionsResource(this.requests);
  readonly servers = new ServersResource(this.requests);
  readonly statuses = new StatusesResource(this.requests);
  readonly tokens = new TokensResource(this.requests);
  readonly webhooks = new WebhooksResource(this.requests);
}
