import type { McpServer } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import { addDraftTools } from '#mcp';
import { DraftReader } from '../../publishing/drafts/draft-reader.js';
import { DraftWriter } from '../../publishing/drafts/draft-writer.js';
import type { MemberAccess } from './member-access.js';

/** Offers the draft routes as MCP tools. */
@Injectable()
export class DraftTools {
  constructor(
    private readonly reader: DraftReader,
    private readonly writer: DraftWriter,
  ) {}

  addTo(server: McpServer, { read, write }: MemberAccess): void {
    const { reader, writer } = this;
    addDraftTools(server, {
      list: (orgId) => read(orgId, () => reader.list(orgId)),
      get: (orgId, name) => read(orgId, (caller) => reader.get(caller, orgId, name)),
      edits: (orgId, name, query) => read(orgId, () => reader.edits(orgId, name, query)),
      patch: (orgId, name, request) => read(orgId, () => reader.patch(orgId, name, request)),
      set: (orgId, name, change) => write(orgId, 'draft.set', (by) => writer.edit(by, orgId, name, change)),
      removeEntry: (orgId, name, target) => write(orgId, 'draft.remove', (by) => writer.edit(by, orgId, name, target)),
      discard: (orgId, name, { entry }) =>
        write(orgId, 'draft.discard', (by) => writer.discard(by, orgId, name, entry)),
      publish: (orgId, name, request) =>
        write(orgId, 'draft.publish', (by) => writer.publish(by, orgId, name, request)),
    });
  }
}
