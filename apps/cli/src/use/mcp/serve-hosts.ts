import type { McpServer } from '@modelcontextprotocol/server';
import { createMcpServer } from '#mcp';
import { networkOf } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import { type Lookup, planLookups, targetUrl } from '../../shared/hosts/lookups.js';
import type { LookupClient } from '../../shared/lookup.js';
import { packageVersion } from '../../shared/package-files.js';
import type { Context } from '../../shared/terminal/context.js';
import { addCallTool } from './call-tool.js';
import { ConfinedCaller } from './confined-caller.js';
import { HostCopy } from './host-copy.js';
import { HostDirectory } from './host-directory.js';
import { serve } from './serve.js';

/** Serves the catalogs of these hosts, with no registry. They may be down now. */
export async function serveHosts(context: Context, targets: string[]): Promise<void> {
  const urls = [...new Map(targets.map(targetUrl).map((url) => [url.href, url])).values()];
  if (context.globals().token !== undefined && new Set(urls.map(({ origin }) => origin)).size > 1) {
    throw new UsageError('A token is for one host, and each of these would get it. Start one server for each host.');
  }
  const stop = new AbortController();
  const note = (lines: string | string[]): void => context.output.note(lines);
  const options = { network: networkOf(context), note, signal: stop.signal };
  // Planned again for each read, since a token's file may be replaced.
  const lookupOf = async (url: URL): Promise<Lookup> => (await planLookups(context, url.href, { direct: true }))[0]!;
  const hosts = urls.map((url) => new HostCopy(url, () => lookupOf(url), options));
  const directory = new HostDirectory(hosts, note);
  const caller = new ConfinedCaller(context, (orgId) => directory.addressClassOf(orgId));
  for (const host of hosts) void host.refresh();

  const lookupClient: LookupClient = {
    capabilities: { get: (id) => directory.getCapability(id) },
    contents: { get: () => directory.readContent() },
  };
  const create = (): McpServer => {
    const mcp = createMcpServer(directory, { version: packageVersion(), howToCall: 'Run a tool with call_tool.' });
    addCallTool(mcp, lookupClient, caller);
    return mcp;
  };
  await serve(context, create, `the catalogs of ${urls.map(({ host }) => host).join(', ')}`).finally(() =>
    stop.abort(),
  );
}
