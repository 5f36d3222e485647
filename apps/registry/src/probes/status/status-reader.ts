import { Injectable } from '@nestjs/common';
import type { PageQuery, ServerStatus, StatusList } from '#client/schemas';
import { type Caller, type ServerView, type View, withAge } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfView } from '../../state/catalog/refusal-of-view.js';

/** The state of the servers that a caller can see, from memory. */
@Injectable()
export class StatusReader {
  constructor(private readonly catalog: Catalog) {}

  /** A page ends with a whole domain, so it may hold more than `limit`. */
  list(caller: Caller, { cursor = '', limit }: PageQuery): StatusList {
    const servers: ServerStatus[] = [];
    for (const orgId of this.catalog.orgIds()) {
      const view = orgId > cursor ? this.catalog.view(caller, orgId) : undefined;
      const found = view ? statusesIn(view) : [];
      if (found.length > 0 && servers.length >= limit) return { servers, next_cursor: servers.at(-1)?.org_id };
      servers.push(...found);
    }
    return { servers };
  }

  ofDomain(caller: Caller, orgId: string): ServerStatus[] {
    const view = this.catalog.view(caller, orgId);
    if (!view) throw refusalOfView(this.catalog, caller, orgId);
    return statusesIn(view);
  }

  ofServer(caller: Caller, orgId: string, name: string): ServerStatus {
    const status = this.ofDomain(caller, orgId).find(({ server }) => server === name);
    if (!status) throw new FrontdeskError('not_found', `"${orgId}" has no server of this name that you can see.`);
    return status;
  }
}

function statusesIn({ org_id, entries, origin }: View): ServerStatus[] {
  const aged = withAge(origin, Date.now());
  return entries.flatMap((entry) => (entry.kind === 'server' ? toStatus(org_id, entry, aged) : []));
}

function toStatus(org_id: string, server: ServerView, origin: ServerStatus['origin']): ServerStatus {
  return {
    org_id,
    server: server.name,
    endpoint: server.endpoint,
    primary_endpoint: server.primary_endpoint,
    status: server.status,
    status_reason: server.status_reason,
    status_since: server.status_since,
    status_detail: server.status_detail,
    protocol_version: server.protocol_version,
    origin,
    cross_origin: server.cross_origin,
    tool_count: server.tools.length,
    drift: (server.drift ?? []).map(({ type, tool, summary }) => ({ type, tool, summary })),
    unaccepted: server.unaccepted as ServerStatus['unaccepted'],
  };
}
