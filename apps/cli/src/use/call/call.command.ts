import type { Command } from 'commander';
import { connect } from '../../shared/connection/connection.js';
import { FailedResult, UsageError } from '../../shared/failure.js';
import { callableIds, cautionsOf, lookUpCallable } from '../../shared/lookup.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { binaryText, bodyOf, isSuccess, statusText } from './answer-text.js';
import { baseUrlOf } from './base-url.js';
import type { HttpAnswer } from './exchange.js';
import { resultText } from './result-text.js';
import { parsePairs, readArguments, typedValues } from './tool-arguments.js';

interface CallOptions {
  args?: string;
  server?: string;
}

const CREDENTIALS = `
The server gets only the credentials that you gave its origin, in FRONTDESK_CREDENTIALS_FILE
or ~/.config/frontdesk/credentials.yaml:

  https://mcp.payments.internal:
    token: { env: PAYMENTS_TOKEN }   # or { file: PATH }; also api_key, headers, certificate, ca_file, oauth`;

export function addCall(program: Command, context: Context): void {
  program
    .command('call')
    .description("Call a team's tool or API operation, straight at its server")
    .argument('<id>', 'its id, ORG/SERVER/TOOL, or ORG/API/OPERATION[@VERSION]')
    .argument('[arguments...]', 'NAME=VALUE, typed as its schema says, or NAME:=JSON')
    .option('--args <json>', 'the arguments as one JSON object, @FILE, or - for stdin')
    .option('--server <url>', "an operation's base URL, in place of its spec's first")
    .addHelpText('after', CREDENTIALS)
    .addHelpText(
      'after',
      examples(
        'call payments/charges/find_charge order_id=1042',
        `call tool:networking-core/terraform/plan --args '{"workspace":"prod"}' --json`,
        'call operation:networking-core/ipam/reserveRange region=eu-west prefix_length=26',
      ),
    )
    .action((id: string, words: string[], options: CallOptions) => call(context, id, words, options));
}

async function call(context: Context, reference: string, words: string[], options: CallOptions): Promise<void> {
  const { io, output } = context;
  const ids = callableIds(reference);
  const pairs = parsePairs(words);
  const given = await readArguments(io, options.args);
  // Loaded late, since the MCP client would slow every other command down.
  const [found, { ToolCaller }] = await Promise.all([lookUpCallable(connect(context), ids), import('./caller.js')]);
  const schema = 'operation' in found ? found.operation.input_schema : found.input_schema;
  const args = { ...given, ...typedValues(pairs, schema) };
  const caller = new ToolCaller(context);
  const { id } = found;

  if ('operation' in found) {
    const { operation } = found;
    const endpoint = baseUrlOf(operation, options.server);
    output.note([...cautionsOf(found), `Calling ${operation.method} ${operation.path} at ${endpoint}`]);
    const answer = await output.during('Waiting for the answer', () =>
      caller.callOperation({
        operation,
        endpoint,
        args,
        isUsersChoice: options.server !== undefined,
      }),
    );
    await printAnswer(context, { id, endpoint }, answer);
    if (answer.refusal) throw new FailedResult(answer.refusal.message);
    if (!isSuccess(answer))
      throw new FailedResult(`${operation.id} answered with ${statusText(answer)}${redirectNote(answer)}.`);
    return;
  }

  if (options.server !== undefined) throw new UsageError('--server is for operations. A tool has its own endpoint.');
  output.note([...cautionsOf(found), `Calling ${found.name} at ${found.endpoint}`]);
  const result = await output.during('Waiting for the answer', () => caller.callTool(found, found.name, args));
  const { content = [], structuredContent, isError = false } = result;
  output.result(
    { ok: !isError, id, endpoint: found.endpoint, content, structured_content: structuredContent },
    linesOf(resultText(result)),
  );
  if (isError) throw new FailedResult(`${found.name} reported an error.`);
}

async function printAnswer({ io, output }: Context, about: object, answer: HttpAnswer): Promise<void> {
  const { status, headers, bytes } = answer;
  const { text, json } = bodyOf(answer);
  const { binaryStdout } = io;
  if (text === undefined && binaryStdout && !output.wantsJson()) {
    return new Promise((resolve) => binaryStdout.write(bytes, () => resolve()));
  }
  const body =
    text === undefined ? { body_base64: bytes.toString('base64') } : json === undefined ? { text } : { body: json };
  output.result({ ok: isSuccess(answer), ...about, status, headers, ...body }, linesOf(text ?? binaryText(answer)));
}

function redirectNote({ status, headers }: HttpAnswer): string {
  return status >= 300 && status < 400 && headers.location
    ? ', and redirects are not followed. --json shows where to'
    : '';
}

function linesOf(text: string): string[] {
  const shown = text.replaceAll('\t', '    ').replace(/\r?\n$/, '');
  return shown === '' ? [] : shown.split(/\r?\n/);
}
