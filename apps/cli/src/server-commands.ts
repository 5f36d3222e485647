import { type AddCommand, group } from './command-list.js';

/** The commands that run the service, or can load its code. */
export const SERVER_COMMANDS: AddCommand[] = group('Run a registry', {
  demo: ['Try it, with three example teams', async () => (await import('./commands/demo.js')).addDemo],
  serve: ['Run the registry', async () => (await import('./commands/serve.js')).addServe],
  migrate: ["Update the database's schema", async () => (await import('./commands/migrate.js')).addMigrate],
  export: ['Write all of it to one file', async () => (await import('./commands/export.js')).addExport],
  import: ['Load such a file', async () => (await import('./commands/import.js')).addImport],
});
