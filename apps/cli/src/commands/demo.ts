import type { Command } from 'commander';
import { collect, FrontdeskClient } from '#client';
import type { Context } from '../context.js';
import { StartError } from '../failure.js';
import { type Environment, setting } from '../io.js';
import { examples } from '../program.js';
import { publishExamples } from '../server/examples.js';
import { serveUntilStopped } from '../server/registry.js';
import { tourOf } from '../server/tour.js';
import { indent, table } from '../terminal/layout.js';

export function addDemo(program: Command, context: Context): void {
  program
    .command('demo')
    .description('Run the registry with three example teams, and print commands to try')
    .addHelpText('after', '\nIt takes the settings of "frontdesk serve".')
    .addHelpText('after', examples('demo', 'demo --json'))
    .action(() => demo(context));
}

const NEEDS_PLAIN_HTTP =
  'The demo publishes its examples over plain HTTP, but FRONTDESK_CONFIG sets tls. Unset it, or run "frontdesk serve".';

async function demo(context: Context): Promise<void> {
  const { io, output } = context;
  const env = demoEnvironment(context);
  output.note('Starting the registry');
  await serveUntilStopped({ ...io, env }, async ({ url, adminToken }, signal) => {
    if (url.startsWith('https:')) throw new StartError(NEEDS_PLAIN_HTTP);
    const client = new FrontdeskClient({ url, token: adminToken, signal });
    await publishExamples(context, client);
    const domains = await collect(client.allDomains());
    const tour = tourOf(io, url);
    output.result({ url, domains, commands: tour.map((step) => step.command) }, [
      `Frontdesk is running at ${url} with these teams:`,
      '',
      ...indent(table(domains.map(({ org_id, hosts }) => [org_id, hosts.join(', ')]))),
      '',
      `Try these in another terminal, in ${io.cwd}:`,
      ...tour.flatMap(({ purpose, command }) => ['', `  # ${purpose}`, `  ${command}`]),
      '',
      'Press Ctrl-C to stop.',
    ]);
  });
}

function demoEnvironment({ io: { env }, output }: Context): Environment {
  // Such a DATABASE_URL is probably another project's, and with no token nothing could be published to it anyway.
  const isStray = setting(env, 'DATABASE_URL') !== undefined && setting(env, 'FRONTDESK_ADMIN_TOKEN') === undefined;
  if (isStray) output.note('Using the embedded database. To use DATABASE_URL, also set FRONTDESK_ADMIN_TOKEN.');
  return {
    ...env,
    DATABASE_URL: isStray ? undefined : env.DATABASE_URL,
    // The examples' servers do not exist.
    FRONTDESK_PROBE_SECONDS: setting(env, 'FRONTDESK_PROBE_SECONDS') ?? '0',
    FRONTDESK_LOG_LEVEL: setting(env, 'FRONTDESK_LOG_LEVEL') ?? 'warn',
  };
}
