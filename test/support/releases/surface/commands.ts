import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Argument, Option } from 'commander';
import { binOf, type Build } from '../build.js';

const PRELOAD = new URL('print-commands.js', import.meta.url).href;

interface Definition {
  names: string[];
  arguments: Argument[];
  options: Option[];
  commands: Definition[];
}

/** Each command, argument, flag and choice, as a script would write it: `frontdesk compile --as internal`. */
export async function commandLinesOf(build: Build): Promise<string[]> {
  const { commands } = await definitionOf(build, []);
  // A command is loaded only if the command line mentions it.
  const mentions = commands.flatMap(({ names }) => names);
  return linesOf(await definitionOf(build, mentions), '');
}

async function definitionOf(build: Build, args: string[]): Promise<Definition> {
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', PRELOAD, binOf(build), ...args]);
  return JSON.parse(stdout);
}

function linesOf(definition: Definition, parent: string): string[] {
  return definition.names.flatMap((name) => {
    const command = `${parent} ${name}`.trim();
    const parts = [...definition.arguments.flatMap(argumentForms), ...definition.options.flatMap(optionForms)];
    return [
      command,
      ...parts.map((part) => `${command} ${part}`),
      ...definition.commands.flatMap((subcommand) => linesOf(subcommand, command)),
    ];
  });
}

function argumentForms({ required, variadic, argChoices = [] }: Argument, index: number): string[] {
  const name = `argument ${index + 1}`;
  const forms = [required ? [] : `without ${name}`, variadic ? `${name} repeated` : []].flat();
  return [name, ...forms, ...argChoices.map((choice) => `${name} ${choice}`)];
}

function optionForms({ short, long, required, optional, mandatory, argChoices = [] }: Option): string[] {
  return [short ?? [], long ?? []].flat().flatMap((flag) => {
    const forms = [
      required ? [] : flag,
      required || optional ? `${flag} VALUE` : [],
      mandatory ? [] : `without ${flag}`,
    ];
    return [...forms.flat(), ...argChoices.map((choice) => `${flag} ${choice}`)];
  });
}
