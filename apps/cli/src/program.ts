import { Command } from 'commander';
import { parsePositive } from './arguments.js';
import type { Context } from './context.js';
import type { Io } from './io.js';
import { packageVersion } from './package-files.js';

export type AddCommand = (program: Command, context: Context) => void;

const ENVIRONMENT = `
Environment:
  FRONTDESK_URL    The registry (default: http://127.0.0.1:$PORT, port 8080)
  FRONTDESK_TOKEN  Who you are (default for a local registry: its admin token)

Exit codes: 0 success, 1 refusal or finding, 2 wrong usage, 3 registry not reached`;

/** The root command, whose settings and options every command inherits. */
export function createProgram(io: Io): Command {
  return new Command('frontdesk')
    .description("DNS for agents: publish a library.yaml, discover it at the team's own host.")
    .version(packageVersion())
    .option('--json', 'print the result, or the failure, as JSON')
    .option('--url <url>', 'the registry, instead of FRONTDESK_URL')
    .option('--token <token>', 'the credential, instead of FRONTDESK_TOKEN')
    .option('--timeout <seconds>', 'how long to wait for each reply', parsePositive, 60)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(text),
      // Usage errors are reported with all other failures.
      outputError: () => {},
    })
    .exitOverride()
    .addHelpText('after', ENVIRONMENT)
    .addHelpText('after', examples('init', 'publish --host api.payments.internal', 'discover api.payments.internal'));
}

/** The closing part of a command's help. */
export function examples(...commandLines: string[]): string {
  return ['\nExamples:', ...commandLines.map((line) => `  frontdesk ${line}`)].join('\n');
}
