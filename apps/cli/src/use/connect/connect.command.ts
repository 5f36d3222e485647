import { resolve } from 'node:path';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { homeFolder } from '../../shared/config-folder.js';
import { UsageError } from '../../shared/failure.js';
import type { Io } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { CLIENT_NAMES, type ClientName, CLIENTS, type McpClient, type Scope } from './clients.js';
import { editorFor, updateConfig } from './config-file.js';
import { type EntryOptions, planEntry } from './plan.js';

interface ConnectOptions extends EntryOptions {
  scope?: Scope;
  file?: string;
  print?: boolean;
  force?: boolean;
}

export function addConnect(program: Command, context: Context): void {
  program
    .command('connect')
    .description("Add the registry, or a team's server, to an MCP client's configuration")
    .addArgument(new Argument('<client>', 'the program to configure').choices(CLIENT_NAMES))
    .argument('[server]', "a team's server, by id or as ORG/SERVER (default: the registry)")
    .option('--stdio', 'go through "frontdesk mcp", which can call tools with your credentials')
    .option('--name <name>', "the entry's name (default: frontdesk, or ORG-SERVER)", parseEntryName)
    .addOption(new Option('--scope <scope>', 'whose file to change').choices(['project', 'user']).conflicts('file'))
    .option('--file <file>', 'change this file instead')
    .addOption(new Option('--login', 'have the client sign you in to the registry, with OAuth').conflicts('tokenEnv'))
    .option('--token-env <variable>', 'the variable in which the client finds the token')
    .addOption(
      new Option('--token-file <file>', "the file with the registry's token; implies --stdio").conflicts('tokenEnv'),
    )
    .option('--command <program>', "start this in place of this program's full path; implies --stdio")
    .option('--print', 'print the configuration, and write nothing')
    .option('--force', 'replace a different entry of the same name')
    .addHelpText('after', '\nThe rest of the file stays as it is, and no secret is written.')
    .addHelpText(
      'after',
      examples(
        'connect claude-code --stdio',
        'connect claude-code --login',
        'connect cursor --stdio --scope user',
        'connect vscode networking-core/terraform',
        'connect codex payments/charges --token-env CHARGES_TOKEN --print',
      ),
    )
    .action((client: ClientName, server: string | undefined, options: ConnectOptions) =>
      connectClient(context, client, server, options),
    );
}

async function connectClient(
  context: Context,
  clientName: ClientName,
  server: string | undefined,
  options: ConnectOptions,
): Promise<void> {
  const { io, output } = context;
  const client = CLIENTS[clientName];
  const file = options.print ? undefined : fileOf(io, client, options);
  const { addition, notes } = await planEntry(context, client, server, options);
  const { name, entry } = addition;
  const editor = await editorFor(client);

  if (file === undefined) {
    const text = editor.put('', addition);
    output.result({ client: clientName, name, entry, text }, text.trimEnd().split('\n'));
  } else {
    const outcome = await updateConfig(context, { file, editor, addition, force: options.force });
    const line = {
      added: `Added ${name} to ${file}. Restart ${client.title} to use it.`,
      replaced: `Replaced ${name} in ${file}. Restart ${client.title} to use it.`,
      unchanged: `${file} already has ${name}.`,
    }[outcome];
    output.result({ client: clientName, name, entry, file, outcome }, [line]);
  }
  output.note(notes);
}

function fileOf(io: Io, client: McpClient, { file, scope = client.defaultScope }: ConnectOptions): string {
  if (file !== undefined) return resolve(io.cwd, file);
  if (scope === 'project') {
    if (!client.projectFile) throw new UsageError(`${client.title} has no file for a project. Leave --scope out.`);
    return resolve(io.cwd, client.projectFile);
  }
  const home = homeFolder(io);
  if (!home) throw new UsageError('HOME is not set. Name the file with --file.');
  return resolve(io.cwd, client.userFile(home, io.env));
}

function parseEntryName(text: string): string {
  if (/^[a-z\d][\w-]{0,63}$/i.test(text)) return text;
  throw new InvalidArgumentError('Clients take up to 64 letters, digits, "_" or "-".');
}
