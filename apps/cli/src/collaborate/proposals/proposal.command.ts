import { type Command, InvalidArgumentError, Option } from 'commander';
import { collect, type NewProposal, type ProposalMove, type ProposalStatus } from '#client';
import { parseOrgId } from '../../shared/arguments.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { parseConversationId, domainCommand, actingDomainOf, type DomainOptions } from './acting-domain.js';
import { addShare } from './conversation.command.js';
import { proposalLines, proposalTable, statusOf } from './lines.js';

interface ProposeOptions extends DomainOptions, Pick<NewProposal, 'priority' | 'body' | 'capability'> {
  link?: Record<string, string>;
  key?: string;
}

interface ListOptions extends DomainOptions {
  status?: ProposalStatus;
  direction?: 'sent' | 'received';
}

const MOVES: [name: string, status: ProposalMove['status'], description: string][] = [
  ['accept', 'accepted', 'Accept a proposal that was made to your team'],
  ['reject', 'rejected', 'Reject a proposal, or withdraw your own while it is pending'],
  ['implement', 'implemented', 'Mark an accepted proposal as implemented'],
];

export function addPropose(program: Command, context: Context): void {
  const example = 'propose networking "Look up who owns an IP address" --capability tool:networking/ipam/whois';
  domainCommand(program, 'propose', 'Ask another team for something', example)
    .argument('<to>', "the other team's org id", parseOrgId)
    .argument('<summary>', 'one line')
    .option('--capability <id>', 'what you ask for; publishing it implements the proposal')
    .addOption(new Option('--priority <level>', '(default: medium)').choices(['high', 'medium', 'low']))
    .option('--body <text>', 'the details')
    .option('--link <name=url>', 'a link (repeatable)', addLink)
    .option('--key <key>', 'an idempotency key (default: an identical open proposal counts as this one)')
    .action(async (to: string, summary: string, options: ProposeOptions) => {
      const { priority, body, capability, link: links, key: idempotency_key } = options;
      const { orgId, client } = await actingDomainOf(context, options);
      const sent = await client.proposals.create(orgId, {
        to,
        summary,
        priority,
        body,
        capability,
        links,
        idempotency_key,
      });
      context.output.note(
        `${sent.created ? 'Proposed' : 'Already proposed'} to ${to}. It is ${statusOf(sent.proposal)}.`,
      );
      context.output.result(sent, [sent.proposal.id]);
    });
}

export function addProposalGroup(program: Command, context: Context): void {
  const group = program
    .command('proposal')
    .description("Read and answer your team's proposals")
    .addHelpText('after', examples('proposal list --status pending', 'proposal accept "$ID"'));
  const withId = (name: string, description: string): Command =>
    domainCommand(group, name, description, `proposal ${name} "$ID"`).argument(
      '<id>',
      'its id, from "proposal list"',
      parseConversationId,
    );

  domainCommand(group, 'list', 'List proposals, newest first', 'proposal list --direction received --status pending')
    .addOption(
      new Option('--status <status>', 'only these').choices(['pending', 'accepted', 'implemented', 'rejected']),
    )
    .addOption(new Option('--direction <direction>', 'only these').choices(['sent', 'received']))
    .action(async (options: ListOptions) => {
      const domain = await actingDomainOf(context, options);
      const { status, direction } = options;
      const proposals = await collect(domain.client.proposals.all(domain.orgId, { status, direction }));
      context.output.result({ proposals }, proposalTable(proposals));
    });
  withId('show', 'Show a proposal with its body').action(async (id: string, options: DomainOptions) => {
    const { orgId, client } = await actingDomainOf(context, options);
    const proposal = await client.proposals.get(orgId, id);
    context.output.result(proposal, proposalLines(proposal));
  });
  for (const [name, status, description] of MOVES) {
    withId(name, description)
      .option('--note <text>', 'a word to the other team')
      .action(async (id: string, options: DomainOptions & { note?: string }) => {
        const { orgId, client } = await actingDomainOf(context, options);
        const proposal = await client.proposals.update(orgId, id, { status, note: options.note });
        context.output.result(proposal, [`${proposal.id} is ${statusOf(proposal)}.`]);
      });
  }
  addShare(group, context);
}

function addLink(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, url] = /^([^=:]+)=(.+)$/.exec(text) ?? [];
  if (!name || !url) throw new InvalidArgumentError('Write it as name=https://example.com.');
  return { ...earlier, [name]: url };
}
