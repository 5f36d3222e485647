#!/usr/bin/env node
// The entry point of the single file that the registry serves to CI jobs and users.
import type { Command } from 'commander';
import { CLIENT_COMMANDS } from './app/client-commands.js';
import { runAsProcess } from './app/process.js';
import { UsageError } from './shared/failure.js';

/** The single file has no server commands, but messages and docs name them, so each says why it is missing. */
function explainServerCommands(program: Command): void {
  for (const name of ['demo', 'serve', 'migrate', 'export', 'import']) {
    program
      .command(name, { hidden: true })
      .helpOption(false)
      .allowUnknownOption()
      .allowExcessArguments()
      .action(() => {
        throw new UsageError(`The single-file client has no "${name}". Run it from a checkout or the container image.`);
      });
  }
}

await runAsProcess([...CLIENT_COMMANDS, explainServerCommands]);
