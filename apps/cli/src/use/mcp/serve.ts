import { once } from 'node:events';
import type { McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import type { FrontdeskClient } from '#client';
import { addDraftTools, addProposalTools, createMcpServer, directoryFrom, draftsFrom, proposalsFrom } from '#mcp';
import { connect, registryUrl } from '../../shared/connection/connection.js';
import { packageVersion } from '../../shared/package-files.js';
import type { Context } from '../../shared/terminal/context.js';
import { ToolCaller } from '../call/caller.js';
import { createBridge } from './bridge.js';
import { addCallTool } from './call-tool.js';
import { PipeTransport } from './pipe-transport.js';

/** Serves until the client goes away. The registry is asked nothing until the client asks, so it may be down now. */
export async function serveOverStdio(context: Context, serverId: string | undefined): Promise<void> {
  const registry = connect(context);
  const caller = new ToolCaller(context);
  await serve(
    context,
    () => (serverId ? createBridge(serverId, registry, caller) : createDirectory(registry, caller)),
    `${serverId ?? 'the catalog'} of ${registryUrl(context)}`,
  );
}

export async function serve(
  { io, output }: Context,
  create: Parameters<typeof serveStdio>[0],
  what: string,
): Promise<void> {
  const transport = new PipeTransport(io);
  const stops = [io.stopSignal(), io.stdoutClosed].flatMap((signal) => (signal ? [once(signal, 'abort')] : []));
  const handle = serveStdio(create, {
    transport,
    onerror: ({ message }) => output.note(`warning: ${message.replaceAll(/\s+/g, ' ').slice(0, 300)}`),
  });
  output.note(`Serving ${what} over stdio`);
  await Promise.race([transport.closed, ...stops]);
  await handle.close();
}

function createDirectory(registry: FrontdeskClient, caller: ToolCaller): McpServer {
  const howToCall = 'Run a tool or an API operation with call_tool.';
  const mcp = createMcpServer(directoryFrom(registry), { version: packageVersion(), howToCall });
  addCallTool(mcp, registry, caller);
  addProposalTools(mcp, proposalsFrom(registry));
  addDraftTools(mcp, draftsFrom(registry));
  return mcp;
}
