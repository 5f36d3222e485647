import { type Command, CommanderError } from 'commander';
import { explainMissingToken } from '../shared/credentials/github-token.js';
import { EXIT, toFailure } from '../shared/failure.js';
import type { Io } from '../shared/io.js';
import type { Context, GlobalOptions } from '../shared/terminal/context.js';
import { reportFailure } from '../shared/terminal/failure-report.js';
import { Output } from '../shared/terminal/output.js';
import type { AddCommand } from './command-list.js';
import { createProgram } from './program.js';

/** Runs one command line and returns its exit code. It keeps no state between calls. */
export async function run(argv: string[], io: Io, commands: AddCommand[]): Promise<number> {
  const program = createProgram(io);
  const globals = (): GlobalOptions => program.opts<GlobalOptions>();
  const context: Context = { io, globals, output: new Output(io, () => globals().json === true) };
  for (const addCommand of commands) await addCommand(program, context, argv);

  try {
    await program.parseAsync(withHelpResolved(program, argv), { from: 'user' });
    return EXIT.success;
  } catch (thrown) {
    // Commander also throws once it has shown the help or the version.
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return EXIT.success;
    const failure = toFailure(explainMissingToken(thrown, io.env));
    reportFailure(context.output, failure);
    return failure.exitCode;
  }
}

/** Commander's own `help` reads one word only, and answers a typo with the root's help and no suggestion. */
function withHelpResolved(program: Command, argv: string[]): string[] {
  const [first, ...words] = argv;
  if (first !== 'help' || !words[0] || words[0] === 'help' || words[0].startsWith('-')) return argv;
  const path: string[] = [];
  let command: Command | undefined = program;
  for (const word of words) {
    command = command?.commands.find((each) => each.name() === word);
    if (command) path.push(word);
  }
  return path.length > 0 ? [...path, '--help'] : words;
}
