import { type AddCommand, group } from './command-list.js';

/** The commands that run the service, or can load its code. */
export const SERVER_COMMANDS: AddCommand[] = group('Run a registry', {
  demo: ['Try it, with three example teams', async () => (await import('../server/demo/demo.command.js')).addDemo],
  serve: ['Run the registry', async () => (await import('../server/serve.command.js')).addServe],
  migrate: ["Update the database's schema", async () => (await import('../server/migrate.command.js')).addMigrate],
  export: ['Write all of it to one file', async () => (await import('../server/backup/export.command.js')).addExport],
  import: ['Load such a file', async () => (await import('../server/backup/import.command.js')).addImport],
});
