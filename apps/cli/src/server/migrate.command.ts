import type { Command } from 'commander';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { applyMigrations } from './local/registry.js';

export function addMigrate(program: Command, { io, output }: Context): void {
  program
    .command('migrate')
    .description('Apply pending migrations to DATABASE_URL, or to the embedded database')
    .addHelpText('after', examples('migrate', 'migrate --json'))
    .action(async () => {
      const applied = await output.during('Migrating', () => applyMigrations(io));
      const lines = applied.map((name) => `Applied ${name}.`);
      output.result({ applied }, lines.length > 0 ? lines : ['The database is up to date.']);
    });
}
