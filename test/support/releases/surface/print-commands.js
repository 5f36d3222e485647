// Preloaded into `frontdesk`. In place of running the command line, prints all that Commander was told, hidden or not.
import { createRequire } from 'node:module';

const { Command } = createRequire(process.argv[1])('commander');

const describe = (command) => ({
  names: [command.name(), ...command.aliases()],
  arguments: command.registeredArguments,
  options: command.options,
  commands: command.commands.map(describe),
});

Command.prototype.parseAsync = async function () {
  console.log(JSON.stringify(describe(this)));
};
