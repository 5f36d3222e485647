import { addDemo } from './commands/demo.js';
import { addMigrate } from './commands/migrate.js';
import { addServe } from './commands/serve.js';
import type { AddCommand } from './program.js';

/** The commands that run the service. */
export const SERVER_COMMANDS: AddCommand[] = [addServe, addMigrate, addDemo];
