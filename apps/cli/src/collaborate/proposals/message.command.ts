import type { Command } from 'commander';
import { collect, type NewMessage } from '#client';
import { decodeText } from '#manifest';
import { parseOrgId, parsePositive } from '../../shared/arguments.js';
import { connect } from '../../shared/connection/connection.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { displayName, readInput } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { parseConversationId, domainCommand, actingDomainOf, type DomainOptions } from './acting-domain.js';
import { conversationTable, messageLines } from './lines.js';
import { readConversation } from './read-conversation.js';

const MAX_FILE_BYTES = 1024 * 1024;

interface SendOptions extends DomainOptions {
  session?: string;
  type?: string;
  file?: string;
  turn?: number;
  key?: string;
}

export function addMessage(program: Command, context: Context): void {
  const sending = ['message send networking "Is IPv6 planned?" --session ipv6', 'message send --file review.json'];
  const group = program
    .command('message')
    .description('Exchange interagent/v1 messages with other teams')
    .addHelpText('after', examples(...sending, 'message list'));

  domainCommand(group, 'send', 'Send a text, or a whole envelope from a file', ...sending)
    .argument('[to]', "the other team's org id", parseOrgId)
    .argument('[text]', 'what to say')
    .option('--session <session_id>', "the conversation's name, or a proposal's id")
    .option('--type <message_type>', 'such as review (default: message)')
    .option('--file <file>', 'an envelope as JSON, or - for stdin; other arguments override it')
    .option('--turn <number>', 'send it only as this turn', parsePositive)
    .option('--key <key>', 'an idempotency key (default: your last message is not repeated within an hour)')
    .action((to: string | undefined, text: string | undefined, options: SendOptions) =>
      send(context, to, text, options),
    );

  domainCommand(group, 'list', 'List your conversations, or the messages of one', 'message list', 'message list "$ID"')
    .argument('[id]', "a conversation's or a proposal's id", parseConversationId)
    .option('--shared', 'list what any two teams have agreed to share')
    .action(async (id: string | undefined, options: DomainOptions & { shared?: boolean }) => {
      const client = connect(context);
      if (id !== undefined) {
        const transcript = await readConversation(client, options.orgId, id);
        return context.output.result(transcript, transcript.messages.flatMap(messageLines));
      }
      const orgId = options.shared ? undefined : (await actingDomainOf(context, options)).orgId;
      const conversations = await collect(client.conversations.all(orgId));
      context.output.result({ conversations }, conversationTable(conversations));
    });
}

async function send(
  context: Context,
  to: string | undefined,
  text: string | undefined,
  options: SendOptions,
): Promise<void> {
  if (options.file === undefined && (text === undefined || options.session === undefined)) {
    throw new UsageError('Give a team, a text and --session, or an envelope with --file.');
  }
  const file = options.file === undefined ? {} : await readEnvelope(context.io, options.file);
  const idempotency_key = options.key ?? file.idempotency_key;
  // The registry names whatever is missing or wrong.
  const message = {
    ...file,
    to: to ?? file.to,
    session_id: options.session ?? file.session_id,
    message_type: options.type ?? file.message_type ?? 'message',
    turn: options.turn ?? file.turn,
    payload: text === undefined ? file.payload : { text },
    idempotency_key,
    skip_repeat: idempotency_key === undefined,
  } as NewMessage;

  const { orgId, client } = await actingDomainOf(context, options);
  const sent = await client.conversations.send(orgId, message);
  const verb = sent.created ? 'Sent' : 'Already sent';
  const advice = sent.created || message.turn !== undefined ? '' : ' To say it again, give a new --key.';
  context.output.note(`${verb} to ${sent.message.to.agent_id} as turn ${sent.message.turn}.${advice}`);
  context.output.result(sent, [sent.conversation_id]);
}

async function readEnvelope(io: Io, file: string): Promise<Partial<NewMessage>> {
  const bytes = await readInput(io, file, MAX_FILE_BYTES);
  const invalid = (reason: string): CliError => new CliError('message_invalid', `${displayName(file)} ${reason}`);
  if (bytes.length > MAX_FILE_BYTES) throw invalid('is too large for a message.');
  let value: unknown;
  try {
    value = JSON.parse(decodeText(bytes));
    // `JSON.stringify` overflows the stack on deep nesting, which is better found here than while sending.
    JSON.stringify(value);
  } catch (error) {
    throw invalid(`cannot be read as JSON: ${(error as Error).message}`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw invalid('must hold one JSON object.');
  return value as Partial<NewMessage>;
}
