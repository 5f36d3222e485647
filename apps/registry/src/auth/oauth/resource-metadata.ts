import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import type { ProtectedResource } from '#client/schemas';
import { READ_SCOPE } from '#manifest';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { seesCertificates } from '../../platform/settings/config-file.js';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';

export const METADATA_PATH = '/.well-known/oauth-protected-resource';

/** Safe inside a quoted header value, and short enough for a proxy's header buffer. */
const PLAIN_PATH = /^(?:\/[\w.~%:@+/-]{0,500})?$/;

/**
 * RFC 9728 metadata. A client discards a document whose `resource` is not the URL that it asked for, so each host and
 * path has its own. A domain's host may not route this path to us, so links name that host in `?host=` instead.
 */
@Injectable()
export class ResourceMetadata {
  private readonly issuers: IssuerConfig[];
  private readonly own: URL;

  constructor(
    private readonly catalog: Catalog,
    private readonly connections: Connections,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.issuers = settings.config.issuers.filter((issuer) => !issuer.workloads_only);
    this.own = new URL(settings.publicUrl);
  }

  /** Undefined while there is no issuer to send a client to. */
  urlFor(request: IncomingMessage): string | undefined {
    if (this.issuers.length === 0) return undefined;
    const path = pathOf(request);
    const host = this.teamHost(this.connections.hostOf(request));
    const suffix = PLAIN_PATH.test(path) && path !== '/' ? path : '';
    return `${this.settings.publicUrl}${METADATA_PATH}${suffix}${host ? `?host=${host}` : ''}`;
  }

  documentFor(request: IncomingMessage, namedHost: string | undefined): ProtectedResource {
    const path = pathOf(request).slice(METADATA_PATH.length);
    const host = this.teamHost(namedHost ?? this.connections.hostOf(request));
    if (!PLAIN_PATH.test(path) || (namedHost !== undefined && !host))
      throw new FrontdeskError('not_found', 'This registry serves no such resource.');

    const { issuers, settings } = this;
    const scopes = new Set(issuers.map(({ scope_prefix }) => scope_prefix + READ_SCOPE));
    return {
      resource: host ? `${this.own.protocol}//${host}${path}` : this.ownResource(path),
      resource_name: 'Frontdesk',
      authorization_servers: issuers.length > 0 ? issuers.map(({ issuer }) => issuer) : undefined,
      // Clients request every scope listed here, so it is better to list none than one that some issuers do not know.
      scopes_supported: scopes.size === 1 ? [...scopes] : undefined,
      bearer_methods_supported: ['header'],
      tls_client_certificate_bound_access_tokens: seesCertificates(settings.config) || undefined,
    };
  }

  /** A client that builds the location itself repeats the public URL's own path in the suffix. */
  private ownResource(path: string): string {
    const prefix = this.own.pathname.replace(/\/$/, '');
    return `${path}/`.startsWith(`${prefix}/`) ? this.own.origin + path : this.settings.publicUrl + path;
  }

  /** Accepts only hosts at which a domain is served, so that nobody can make us vouch for another host. */
  private teamHost(host: string): string | undefined {
    const [whole, name = ''] = /^([\w.-]+?)\.?(?::\d{1,5})?$/.exec(host.toLowerCase()) ?? [];
    return name !== this.own.hostname && this.catalog.orgIdAt(name) ? whole : undefined;
  }
}

/** The path as the client wrote it, before any final slash was removed. */
function pathOf({ url = '', originalUrl = url }: IncomingMessage & { originalUrl?: string }): string {
  return originalUrl.split('?', 1)[0] ?? '';
}
