import { Command, Help, type Option } from 'commander';
import { parsePositive } from '../shared/arguments.js';
import { DEFAULT_TOKEN_FILE } from '../shared/credentials/job-token.js';
import type { Io } from '../shared/io.js';
import { packageVersion } from '../shared/package-files.js';
import { examples } from '../shared/terminal/examples.js';

const ENVIRONMENT = `
Environment:
  FRONTDESK_URL         The registry (default: http://127.0.0.1:$PORT, port 8080)
  FRONTDESK_TOKEN       Who you are (default: the CI job, your login, or a local registry's admin)
  FRONTDESK_ID_TOKEN    A GitLab job's ID token; a GitHub job's is fetched without a setting
  FRONTDESK_TOKEN_FILE  A Kubernetes projected token (default: ${DEFAULT_TOKEN_FILE})
  FRONTDESK_AUDIENCE    The audience of a job's token (default: the registry's URL)
  FRONTDESK_CA_FILE     The CA that signed the server's certificate
  FRONTDESK_CERT_FILE   Your client certificate, with its key in FRONTDESK_KEY_FILE

Exit codes: 0 success, 1 refusal or finding, 2 wrong usage, 3 registry not reached`;

const FIRST_STEPS = [
  'init --org-id payments --host api.payments.internal',
  'publish',
  'search refund an order',
  'connect claude-code',
  'help publish',
];

/** The root command, whose settings and options every command inherits. */
export function createProgram(io: Io): Command {
  return new Command('frontdesk')
    .description("DNS for agents: publish a library.yaml, discover it at the team's own host.")
    .version(packageVersion())
    .option('--json', 'print the result, or the failure, as JSON')
    .option('--url <url>', 'the registry, instead of FRONTDESK_URL')
    .option('--token <token>', 'the credential, instead of FRONTDESK_TOKEN')
    .option('--timeout <seconds>', 'how long to wait for each reply', parsePositive, 60)
    .configureHelp({ showGlobalOptions: true, subcommandTerm, optionDescription })
    .commandsGroup('Learn more:')
    .helpCommand('help [command]', "Show a command's options and examples")
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(text),
      // Usage errors are reported with all other failures.
      outputError: () => {},
    })
    .exitOverride()
    .addHelpText('after', ENVIRONMENT)
    .addHelpText('after', examples(...FIRST_STEPS));
}

/** The root's list has names only, since most commands are not loaded for it. */
function subcommandTerm(command: Command): string {
  return command.parent?.parent ? new Help().subcommandTerm(command) : command.name();
}

function optionDescription(option: Option): string {
  return new Help().optionDescription(option) + (option.mandatory ? ' (required)' : '');
}
