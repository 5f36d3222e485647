import { Server } from '@modelcontextprotocol/server';
import type { FrontdeskClient } from '#client';
import { lookUp } from '../../shared/lookup.js';
import { packageVersion } from '../../shared/package-files.js';
import type { ToolCaller } from '../call/caller.js';
import { failed } from './call-tool.js';

/** Proxies one server's tools, for a client that cannot reach the server or send it the right credential. */
export function createBridge(id: string, registry: FrontdeskClient, caller: ToolCaller): Server {
  const bridge = new Server({ name: id, version: packageVersion() }, { capabilities: { tools: {} } });
  bridge.setRequestHandler('tools/list', async ({ params }, { mcpReq }) => {
    const { tools, nextCursor } = await caller.listTools(await lookUp(registry, id), params?.cursor, mcpReq.signal);
    return { tools, nextCursor };
  });
  bridge.setRequestHandler('tools/call', async ({ params }, { mcpReq }) => {
    const server = await lookUp(registry, id);
    try {
      const result = await caller.callTool(server, params.name, params.arguments ?? {}, mcpReq.signal);
      return { content: result.content, structuredContent: result.structuredContent, isError: result.isError };
    } catch (error) {
      return failed(server, error);
    }
  });
  return bridge;
}
