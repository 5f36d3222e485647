import type { Command } from 'commander';
import { connect } from '../../shared/connection/connection.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { count, indent } from '../../shared/terminal/layout.js';
import { parseConversationId, domainCommand, actingDomainOf, type DomainOptions } from './acting-domain.js';
import { addToBranch } from './branch.js';
import { sharingOf } from './lines.js';
import { readConversation } from './read-conversation.js';
import { safeName, transcriptFiles } from './transcript-files.js';

interface ExportOptions extends DomainOptions {
  branch?: string;
  base?: string;
}

const ID = 'its id, from "proposal list" or "message list"';

export function addConversation(program: Command, context: Context): void {
  const group = program
    .command('conversation')
    .description('Export or share a conversation with another team')
    .addHelpText('after', examples('conversation export "$ID"', 'conversation share "$ID"'));
  const example = 'conversation export "$ID" --base origin/main';
  domainCommand(group, 'export', 'Commit one file for each message to a branch, ready for a pull request', example)
    .argument('<id>', ID, parseConversationId)
    .option('--branch <name>', 'the branch to create or add to (default: conversation/ID)')
    .option('--base <commit>', 'where a new branch starts (default: HEAD)')
    .action((id: string, options: ExportOptions) => exportTo(context, id, options));
  addShare(group, context);
}

export function addShare(group: Command, context: Context): void {
  const example = `${group.name()} share "$ID"`;
  domainCommand(group, 'share', 'Agree that others may read it; both teams must', example, `${example} --withdraw`)
    .argument('<id>', ID, parseConversationId)
    .option('--withdraw', 'take your consent back')
    .action(async (id: string, options: DomainOptions & { withdraw?: boolean }) => {
      const { orgId, client } = await actingDomainOf(context, options);
      const conversation = await client.conversations.share(orgId, id, !options.withdraw);
      context.output.result(conversation, [`${conversation.id} is ${sharingOf(conversation)}.`]);
    });
}

async function exportTo(context: Context, id: string, options: ExportOptions): Promise<void> {
  const { io, output } = context;
  const { orgId, base, branch = `conversation/${safeName(id)}` } = options;
  const transcript = await readConversation(connect(context), orgId, id);
  const subject = `Add conversation ${id} up to turn ${transcript.messages.length}`;
  const { added, commit } = addToBranch(io, { branch, base, files: transcriptFiles(transcript), subject });

  if (added.length === 0) {
    output.result({ branch, commit, added }, [`${commit ? branch : (base ?? 'HEAD')} already has every message.`]);
    return;
  }
  if (!transcript.conversation.shared) {
    output.note('warning: This conversation is private to its two teams. Whoever can read the branch can read it.');
  }
  output.result({ branch, commit, added }, [`Added ${count(added.length, 'message')} to ${branch}:`, ...indent(added)]);
  output.note(`Nothing was pushed. For a pull request: git push -u origin ${branch}`);
}
