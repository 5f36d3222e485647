import type { Command } from 'commander';
import type { Context } from '../context.js';
import { addConversation } from '../proposals/conversation-commands.js';
import { addMessage } from '../proposals/message-commands.js';
import { addProposalGroup, addPropose } from '../proposals/proposal-commands.js';

export function addProposal(program: Command, context: Context): void {
  for (const add of [addPropose, addProposalGroup, addMessage, addConversation]) add(program, context);
}
