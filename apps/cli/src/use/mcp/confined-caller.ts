import type { CallToolResult } from '@modelcontextprotocol/client';
import { DEFAULT_URL, networkOf } from '../../shared/connection/connection.js';
import { CliError } from '../../shared/failure.js';
import { locateWithin, type AddressClass } from '../../shared/hosts/address-class.js';
import type { Reachable } from '../../shared/lookup.js';
import type { Context } from '../../shared/terminal/context.js';
import { ToolCaller } from '../call/caller.js';

/**
 * Calls tools when there is no registry. An endpoint may be no nearer to this machine than the host that lists it,
 * unless the user's credentials file names it.
 */
export class ConfinedCaller extends ToolCaller {
  constructor(
    private readonly own: Context,
    private readonly addressClassOf: (orgId: string) => AddressClass,
  ) {
    super(own);
  }

  override async callTool(
    server: Reachable,
    name: string,
    args: Record<string, unknown>,
    signal?: AbortSignal,
  ): Promise<CallToolResult> {
    const { own } = this;
    const { origin } = new URL(server.endpoint);
    if (await this.hasEntryFor(origin)) return super.callTool(server, name, args, signal);
    const { addresses } = await locateWithin(this.addressClassOf(server.org_id), server.endpoint, networkOf(own)).catch(
      (error: unknown) => {
        if (!(error instanceof CliError)) throw error;
        const advice = `To allow it, the user adds "${origin}: {}" to the credentials file.`;
        throw new CliError(error.code, `${error.message} ${advice}`);
      },
    );
    // It gets only the checked addresses. The default URL keeps a configured registry from deciding about loopback.
    const context = { ...own, globals: () => ({ ...own.globals(), url: DEFAULT_URL }) };
    return new ToolCaller(context, () => Promise.resolve(addresses)).callTool(server, name, args, signal);
  }
}
