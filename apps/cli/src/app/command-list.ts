import type { Command } from 'commander';
import type { Context } from '../shared/terminal/context.js';

/** Defines one command, or a few that belong together. */
export type AddCommand = (program: Command, context: Context, argv: string[]) => void | Promise<void>;

/** Commands by name: the line in the root help, and how to load the definition. */
type Listing = Record<string, [summary: string, load: () => Promise<AddCommand>]>;

/**
 * Lists commands under a heading of the root help. Only those that the command line mentions are loaded, since loading
 * them all takes ten times as long as Node needs to start. The others are registered by name only, for help and for
 * suggestions.
 */
export function group(heading: string, listing: Listing): AddCommand[] {
  return Object.entries(listing).map(([name, [summary, load]]) => async (program, context, argv) => {
    if (argv.includes(name)) await (await load())(program, context, argv);
    else program.command(name);
    program.commands.at(-1)!.summary(summary).helpGroup(`${heading}:`);
  });
}
