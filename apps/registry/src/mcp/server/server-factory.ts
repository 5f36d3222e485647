import type { McpServer } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { contentQuery, contentsQuery } from '#client/schemas';
import type { Caller } from '#manifest';
import { createMcpServer, type Directory } from '#mcp';
import { Contents } from '../../discovery/contents/contents.js';
import { FrontdeskError, PROBLEMS } from '../../platform/errors/frontdesk-error.js';
import { VERSION } from '../../platform/runtime/package-files.js';
import { DomainDirectory } from '../../publishing/domains/domain-directory.js';
import { Capabilities } from '../../search/query/capabilities.js';
import { SearchService } from '../../search/query/search.service.js';
import { TeamTools } from './team-tools.js';

/** Gives each request an MCP server of its own, which sees the catalog as that request's caller does. */
@Injectable()
export class ServerFactory {
  constructor(
    private readonly searches: SearchService,
    private readonly capabilities: Capabilities,
    private readonly domains: DomainDirectory,
    private readonly contents: Contents,
    private readonly teamTools: TeamTools,
  ) {}

  /**
   * Rethrows failures that need an HTTP status: a client steps up only on a 401 or 403, and a 500 is not for a model.
   */
  async run<T>(caller: Caller, request: FastifyRequest, use: (server: McpServer) => Promise<T>): Promise<T> {
    const failures: unknown[] = [];
    const tracked = async <R>(read: () => R | Promise<R>): Promise<R> => {
      try {
        return await read();
      } catch (thrown) {
        if (!isForTheModel(thrown)) failures.push(thrown);
        throw thrown;
      }
    };
    const requester = { caller, request: request.raw };
    const directory: Directory = {
      search: ({ limit = 10, ...query }) => tracked(() => this.searches.search(requester, { ...query, limit })),
      getCapability: (id) => tracked(() => this.capabilities.get(caller, id)),
      getDomain: (orgId) => tracked(() => this.domains.detail(caller, orgId)),
      listDomains: ({ cursor, limit = 100 }) => tracked(() => this.domains.list(caller, { cursor, limit })),
      listContents: (query) => tracked(() => this.contents.list(caller, contentsQuery.parse(query))),
      readContent: (query) => tracked(() => this.contents.read(caller, contentQuery.parse(query))),
    };
    const server = createMcpServer(directory, { version: VERSION });
    this.teamTools.addTo(server, requester, request.id, tracked);
    const answer = await use(server).finally(() => server.close());
    if (failures.length > 0) throw failures[0];
    return answer;
  }
}

function isForTheModel(thrown: unknown): boolean {
  if (!(thrown instanceof FrontdeskError)) return false;
  const { status } = PROBLEMS[thrown.code];
  // A 403 that names no scope goes to the model too, because another token would not help.
  return [400, 404, 409, 412, 413, 422].includes(status) || (status === 403 && thrown.details.scope === undefined);
}
