import { type Argument, type Command, Help, type Option } from 'commander';
import { CLIENT_COMMANDS } from '../../apps/cli/src/app/client-commands.js';
import { createProgram } from '../../apps/cli/src/app/program.js';
import { SERVER_COMMANDS } from '../../apps/cli/src/app/server-commands.js';
import type { Context } from '../../apps/cli/src/shared/terminal/context.js';
import { code, prose } from './markdown.js';

export async function commandsPage(): Promise<string[]> {
  // Only the commands that a command line names are loaded, so the first pass finds the names.
  const names = (await programFor([])).commands.map((command) => command.name());
  const { commands, options } = await programFor(names);
  const headings = new Set(commands.map((command) => command.helpGroup()));
  return [
    '# Commands',
    `Each command's \`--help\` has examples, and all follow the same [conventions](README.md#how-commands-connect). These
options work everywhere:`,
    options.map(optionLine).join('\n'),
    ...[...headings].flatMap((heading) => [
      `## ${heading.replace(/:$/, '')}`,
      ...sectionOf(commands.filter((command) => command.helpGroup() === heading)),
    ]),
  ];
}

async function programFor(argv: string[]): Promise<Command> {
  // No command runs, and only their actions use the context.
  const context = {} as Context;
  const program = createProgram(context.io);
  for (const addCommand of [...CLIENT_COMMANDS, ...SERVER_COMMANDS]) await addCommand(program, context, argv);
  return program;
}

/** An option that three of the commands have in common is described once, above them. */
function sectionOf(commands: Command[]): string[] {
  const lines = commands.flatMap(treeOf).flatMap((command) => command.options.map(optionLine));
  const shared = new Set(lines.filter((line) => lines.filter((other) => other === line).length >= 3));
  return [
    ...(shared.size > 0 ? ['Options that a usage line below shows in brackets:', [...shared].join('\n')] : []),
    ...commands.flatMap((command) => [
      `### ${command.name()}`,
      ...treeOf(command).flatMap((each) => blocksOf(each, shared)),
    ]),
  ];
}

function treeOf(command: Command): Command[] {
  return [command, ...command.commands.flatMap(treeOf)];
}

function blocksOf(command: Command, shared: Set<string>): string[] {
  const isShared = (option: Option): boolean => shared.has(optionLine(option));
  const usage = [
    pathOf(command),
    ...command.registeredArguments.map(termOf),
    ...command.options.filter(isShared).map((option) => `[${option.long}]`),
  ];
  const lines = [
    ...command.registeredArguments.filter(needsExplaining).map(argumentLine),
    ...command.options.filter((option) => !isShared(option)).map(optionLine),
  ];
  return [`${code(usage.join(' '))}: ${prose(command.description())}.`, lines.join('\n')];
}

/** "The domain" and "its id, from ..." say no more than the argument's name. */
function needsExplaining({ description }: Argument): boolean {
  return !/^(?:the \w+$|its \w+, from )/.test(description);
}

function argumentLine(argument: Argument): string {
  return `- ${code(argument.name())}: ${prose(new Help().argumentDescription(argument))}`;
}

function optionLine(option: Option): string {
  const description = new Help().optionDescription(option) + (option.mandatory ? ' (required)' : '');
  return `- ${code(option.flags)}: ${prose(description)}`;
}

function termOf(argument: Argument): string {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

function pathOf(command: Command): string {
  return command.parent?.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name();
}
