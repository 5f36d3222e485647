import { Injectable } from '@nestjs/common';
import { namespaceOf } from '#formats';
import type { Caller } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfView } from '../../state/catalog/refusal-of-view.js';
import { hasExpired, type ServerHistory, type ServerVersion } from '../../state/catalog/server-history.js';
import { type Position, readCursor, writeCursor } from './cursor.js';
import type { ListQuery, ServerFilter, ServerItem, ServerList, ServerQuery } from './schemas.js';
import { toItem } from './server-item.js';

const START: Position = { orgId: '', name: '', version: '' };

/** The caller, and the domain if the request came under one domain's base URL. */
export interface RegistryScope {
  caller: Caller;
  orgId?: string;
}

/** Answers the MCP Registry API's reads from memory. */
@Injectable()
export class ServerDirectory {
  private readonly namespaces = new WeakMap<readonly string[], Map<string, string>>();

  constructor(private readonly catalog: Catalog) {}

  list(scope: RegistryScope, { cursor, limit, ...asked }: ListQuery): ServerList {
    const { after = START, filter: carried } = cursor ? readCursor(cursor) : {};
    const filter = { ...carried, ...asked };
    const servers: ServerItem[] = [];
    let last = after;
    for (const [orgId, history, version] of this.matches(scope, filter, after)) {
      if (servers.length === limit) {
        return { servers, metadata: { count: limit, nextCursor: writeCursor({ after: last, filter }) } };
      }
      servers.push(toItem(orgId, history, version));
      last = { orgId, name: history.name, version: version.json.version };
    }
    return { servers, metadata: { count: servers.length } };
  }

  versions(scope: RegistryScope, name: string, query: ServerQuery): ServerList {
    const [orgId, history] = this.find(scope, name, query);
    const servers = history.versions.map((version) => toItem(orgId, history, version));
    return { servers, metadata: { count: servers.length } };
  }

  version(scope: RegistryScope, name: string, wanted: string, query: ServerQuery): ServerItem {
    const [orgId, history] = this.find(scope, name, query);
    const [version] = versionsNamed(history, wanted);
    if (!version) throw new FrontdeskError('not_found', `"${name}" has no version "${wanted}" that you can see.`);
    return toItem(orgId, history, version);
  }

  /** Yields in order of org id, name and version, so that a cursor keeps its place whatever is published meanwhile. */
  private *matches(
    scope: RegistryScope,
    filter: ServerFilter,
    after: Position,
  ): Generator<[string, ServerHistory, ServerVersion]> {
    const search = filter.search?.trim().toLowerCase() ?? '';
    const since = filter.updated_since ? new Date(filter.updated_since).toISOString() : '';
    const withDeleted = since !== '' || filter.include_deleted;
    for (const orgId of this.orgIdsFor(scope)) {
      if (orgId < after.orgId) continue;
      const from = orgId === after.orgId ? after : START;
      for (const history of this.catalog.serverHistories(scope.caller, orgId)) {
        if (history.name < from.name || !isListed(history, withDeleted)) continue;
        const passed = history.name === from.name ? from.version : '';
        const versions = versionsNamed(history, filter.version).filter(
          (one) => one.json.version > passed && one.updatedAt > since && matchesSearch(one, search),
        );
        for (const version of versions.toSorted(byVersion)) yield [orgId, history, version];
      }
    }
  }

  private find(scope: RegistryScope, name: string, { include_deleted }: ServerQuery): [string, ServerHistory] {
    const orgId = this.byNamespace(this.orgIdsFor(scope)).get(name.split('/')[0]!);
    const history = orgId && this.catalog.serverHistories(scope.caller, orgId).find((one) => one.name === name);
    if (history && isListed(history, include_deleted)) return [orgId, history];
    throw new FrontdeskError('not_found', `No server that you can see is named "${name}".`);
  }

  /** A domain's base URL refuses the same callers as its documents do, unless it has a deleted server to report. */
  private orgIdsFor({ caller, orgId }: RegistryScope): readonly string[] {
    if (orgId === undefined) return this.catalog.serverOrgIds();
    const hasServers = this.catalog.serverHistories(caller, orgId).some((history) => isListed(history, true));
    if (hasServers || this.catalog.view(caller, orgId)) return [orgId];
    throw refusalOfView(this.catalog, caller, orgId);
  }

  private byNamespace(orgIds: readonly string[]): Map<string, string> {
    const known = this.namespaces.get(orgIds) ?? new Map(orgIds.map((orgId) => [namespaceOf(orgId), orgId]));
    this.namespaces.set(orgIds, known);
    return known;
  }
}

function isListed(history: ServerHistory, withDeleted = false): boolean {
  return history.status !== 'deleted' || (withDeleted && !hasExpired(history, Date.now()));
}

function versionsNamed({ versions }: ServerHistory, wanted: string | undefined): ServerVersion[] {
  if (wanted === 'latest') return versions.slice(0, 1);
  return wanted ? versions.filter(({ json }) => json.version === wanted) : versions;
}

function matchesSearch({ json: { name, title = '' } }: ServerVersion, search: string): boolean {
  return name.toLowerCase().includes(search) || title.toLowerCase().includes(search);
}

function byVersion(a: ServerVersion, b: ServerVersion): number {
  return a.json.version < b.json.version ? -1 : 1;
}
