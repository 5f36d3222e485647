import type { Command } from 'commander';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { serveUntilStopped } from './local/registry.js';

const SETTINGS = `
Main settings, from the environment:
  PORT, FRONTDESK_BIND   Where to listen (default: 8080, 127.0.0.1)
  FRONTDESK_PUBLIC_URL   The registry's own address
  DATABASE_URL           Postgres (default: an embedded one)
  FRONTDESK_DATA_DIR     The embedded Postgres and its admin-token (default: .frontdesk)
  FRONTDESK_ADMIN_TOKEN  The first credential
  FRONTDESK_LOG_LEVEL    Logs are JSON lines on stdout (default: info)`;

export function addServe(program: Command, context: Context): void {
  program
    .command('serve')
    .description('Run the registry')
    .addHelpText('after', SETTINGS)
    .addHelpText('after', examples('serve', 'serve > frontdesk.log'))
    .action(() => serve(context));
}

function serve(context: Context): Promise<void> {
  const { io, output } = context;
  return serveUntilStopped(context, async ({ url, publicUrl, adminToken }) => {
    // Unless a person is watching, the output is nothing but JSON lines.
    if (!output.isWatched) return;
    const { catalogLines } = await import('./demo/tour.js');
    output.note([
      ...(url === publicUrl ? [] : [`Listening at ${url}`]),
      ...catalogLines(io, publicUrl, adminToken !== undefined),
      'Press Ctrl-C to stop.',
    ]);
  });
}
