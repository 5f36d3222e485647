import type { McpServer } from '@modelcontextprotocol/server';
import { toResult } from '../tools/definition.js';
import { GET_INBOX, getInbox } from './get-inbox.js';
import type { Proposals } from './proposals.js';
import { SEND_TO_TEAM, sendToTeam } from './send-to-team.js';

export type { Proposals };
/** @deprecated Use `Proposals`. */
export type Mailroom = Proposals;

export function addProposalTools(mcp: McpServer, proposals: Proposals): void {
  mcp.registerTool('get_inbox', GET_INBOX, async (input) => toResult(await getInbox(proposals, input)));
  mcp.registerTool('send_to_team', SEND_TO_TEAM, async (input) => toResult(await sendToTeam(proposals, input)));
}
