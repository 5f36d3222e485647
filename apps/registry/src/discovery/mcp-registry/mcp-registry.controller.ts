import { applyDecorators, Controller, Get, Header, Param, Query } from '@nestjs/common';
import type { z } from 'zod';
import type { Caller } from '#manifest';
import { ExternalApiOperation, mcpRegistryError } from '../../platform/errors/external-api-errors.js';
import { Access, CurrentCaller } from '../../platform/http/access.js';
import { OrgId } from '../../platform/http/org-id.js';
import * as api from './schemas.js';
import { ServerDirectory } from './server-directory.js';

const ALL = 'v0.1/servers';
const OF_DOMAIN = `domains/:org_id/${ALL}`;

function Read(path: string, summary: string, reply: z.ZodType): MethodDecorator {
  return applyDecorators(
    Get(path),
    Access('viewer'),
    ExternalApiOperation(`MCP Registry API: ${summary}`, reply, mcpRegistryError),
    // Copilot wants these on the reply itself, and not only on the preflight.
    Header('access-control-allow-methods', 'GET, OPTIONS'),
    Header('access-control-allow-headers', 'Authorization, Content-Type'),
  );
}

@Controller()
export class McpRegistryController {
  constructor(private readonly servers: ServerDirectory) {}

  @Read(ALL, 'list servers', api.serverList)
  list(@CurrentCaller() caller: Caller, @Query({ schema: api.listQuery }) query: api.ListQuery): api.ServerList {
    return this.servers.list({ caller }, query);
  }

  @Read(`${ALL}/:name/versions`, "list a server's versions, newest first", api.serverList)
  versions(
    @CurrentCaller() caller: Caller,
    @Param('name') name: string,
    @Query({ schema: api.serverQuery }) query: api.ServerQuery,
  ): api.ServerList {
    return this.servers.versions({ caller }, name, query);
  }

  @Read(`${ALL}/:name/versions/:version`, 'get one version, or `latest`', api.serverItem)
  version(
    @CurrentCaller() caller: Caller,
    @Param('name') name: string,
    @Param('version') version: string,
    @Query({ schema: api.serverQuery }) query: api.ServerQuery,
  ): api.ServerItem {
    return this.servers.version({ caller }, name, version, query);
  }

  @Read(OF_DOMAIN, "list one domain's servers", api.serverList)
  listIn(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Query({ schema: api.listQuery }) query: api.ListQuery,
  ): api.ServerList {
    return this.servers.list({ caller, orgId }, query);
  }

  @Read(`${OF_DOMAIN}/:name/versions`, "list the versions of one domain's server", api.serverList)
  versionsIn(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Param('name') name: string,
    @Query({ schema: api.serverQuery }) query: api.ServerQuery,
  ): api.ServerList {
    return this.servers.versions({ caller, orgId }, name, query);
  }

  @Read(`${OF_DOMAIN}/:name/versions/:version`, "get one version of one domain's server", api.serverItem)
  versionIn(
    @CurrentCaller() caller: Caller,
    @OrgId() orgId: string,
    @Param('name') name: string,
    @Param('version') version: string,
    @Query({ schema: api.serverQuery }) query: api.ServerQuery,
  ): api.ServerItem {
    return this.servers.version({ caller, orgId }, name, version, query);
  }
}
