import type { McpServer } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import { contentQuery, contentsQuery } from '#client/schemas';
import { createMcpServer, type Directory } from '#mcp';
import { Contents } from '../contents/contents.js';
import { DomainDirectory } from '../domains/domain-directory.js';
import { FrontdeskError, PROBLEMS } from '../errors/frontdesk-error.js';
import { VERSION } from '../package-files.js';
import type { Asker } from '../search/asker.js';
import { Capabilities } from '../search/capabilities.js';
import { SearchService } from '../search/search.service.js';

/** Gives each request an MCP server of its own, which sees the catalog as that request's caller does. */
@Injectable()
export class Exchanges {
  constructor(
    private readonly searches: SearchService,
    private readonly capabilities: Capabilities,
    private readonly domains: DomainDirectory,
    private readonly contents: Contents,
  ) {}

  /** Throws what HTTP must answer: a client steps up only on a 401 or 403, and our own faults are not for a model. */
  async run<T>(asker: Asker, use: (server: McpServer) => Promise<T>): Promise<T> {
    const failures: unknown[] = [];
    const watched = async <R>(read: () => R | Promise<R>): Promise<R> => {
      try {
        return await read();
      } catch (thrown) {
        if (!isForTheModel(thrown)) failures.push(thrown);
        throw thrown;
      }
    };
    const { caller } = asker;
    const directory: Directory = {
      search: ({ limit = 10, ...query }) => watched(() => this.searches.search(asker, { ...query, limit })),
      getCapability: (id) => watched(() => this.capabilities.get(caller, id)),
      getDomain: (orgId) => watched(() => this.domains.detail(caller, orgId)),
      listDomains: ({ cursor, limit = 100 }) => watched(() => this.domains.list(caller, { cursor, limit })),
      listContents: (query) => watched(() => this.contents.list(caller, contentsQuery.parse(query))),
      readContent: (query) => watched(() => this.contents.read(caller, contentQuery.parse(query))),
    };
    const server = createMcpServer(directory, { version: VERSION });
    const answer = await use(server).finally(() => server.close());
    if (failures.length > 0) throw failures[0];
    return answer;
  }
}

function isForTheModel(thrown: unknown): boolean {
  return thrown instanceof FrontdeskError && [400, 404].includes(PROBLEMS[thrown.code].status);
}
