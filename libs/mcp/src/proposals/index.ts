import type { McpServer } from '@modelcontextprotocol/server';
import { toResult } from '../tools/definition.js';
import { GET_INBOX, getInbox } from './get-inbox.js';
import type { Mailroom } from './mailroom.js';
import { SEND_TO_TEAM, sendToTeam } from './send-to-team.js';

export type { Mailroom } from './mailroom.js';

export function addProposalTools(mcp: McpServer, mailroom: Mailroom): void {
  mcp.registerTool('get_inbox', GET_INBOX, async (input) => toResult(await getInbox(mailroom, input)));
  mcp.registerTool('send_to_team', SEND_TO_TEAM, async (input) => toResult(await sendToTeam(mailroom, input)));
}
