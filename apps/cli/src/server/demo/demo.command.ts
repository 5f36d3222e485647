import { Argument, type Command } from 'commander';
import { collect, FrontdeskClient } from '#client';
import type { RunningRegistry } from '#registry';
import { StartError } from '../../shared/failure.js';
import { type Environment, setting } from '../../shared/io.js';
import { fetchVia } from '../../shared/network.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { indent, table } from '../../shared/terminal/layout.js';
import { serveUntilStopped } from '../local/registry.js';
import { EXAMPLE_SERVERS } from './example-servers.js';
import { publishExamples } from './examples.js';
import { LocalServer } from './local-server.js';
import { showModelProgress } from './model-wait.js';
import { type Action, lastPort, initControlFiles, request, serveRequests } from './server-control.js';
import { catalogLines, tourOf } from './tour.js';

const PROBE_SECONDS = '2';
const BY_MEANING =
  'The demo downloads no model. To search by meaning too, start it with FRONTDESK_EMBEDDINGS=Xenova/all-MiniLM-L6-v2';

export function addDemo(program: Command, context: Context): void {
  const command = program
    .command('demo')
    .description('Run the registry with three example teams and their servers, and print commands to try')
    .addHelpText('after', '\nIt takes the settings of "frontdesk serve", but dials only its own example servers.')
    .addHelpText('after', examples('demo', 'demo --json', 'demo stop runbooks'))
    .action(() => demo(context));
  addSwitch(command, context, 'stop').description("Stop one of the running demo's example servers");
  addSwitch(command, context, 'start').description('Start it again');
}

function addSwitch(parent: Command, { io, output }: Context, action: Action): Command {
  const running = action === 'start';
  return parent
    .command(action)
    .addArgument(new Argument('<server>', 'the example server').choices(EXAMPLE_SERVERS.map(({ name }) => name)))
    .addHelpText('after', examples(`demo ${action} runbooks`))
    .action(async (server: string) => {
      await request(io, server, action);
      output.result({ server, running }, [`${server} is ${running ? 'running' : 'stopped'}.`]);
    });
}

const NEEDS_PLAIN_HTTP =
  'The demo publishes its examples over plain HTTP, but FRONTDESK_CONFIG sets tls. Unset it, or run "frontdesk serve".';

async function demo(context: Context): Promise<void> {
  const { io, output } = context;
  if (!output.isWatched) output.note('Starting the registry');
  const servers: LocalServer[] = [];
  try {
    for (const example of EXAMPLE_SERVERS) servers.push(await LocalServer.open(example, lastPort(io, example.name)));
    const env = demoEnvironment(context);
    const onReady = async ({ url, adminToken }: RunningRegistry, signal: AbortSignal): Promise<void> => {
      if (url.startsWith('https:')) throw new StartError(NEEDS_PLAIN_HTTP);
      // Only now is it certain that no other demo has the data folder.
      initControlFiles(io, servers);
      const client = new FrontdeskClient({ url, token: adminToken, signal, fetch: fetchVia(undefined) });
      await output.during('Publishing the example teams', () => publishExamples(context, client, servers));
      await welcome(context, client, url, servers);
      await Promise.all([serveRequests(context, servers, signal), showModelProgress(output, client, signal)]);
    };
    // Whatever the data folder holds and whatever is published later, nothing else is resolved or dialled.
    const origins = servers.map(({ url }) => new URL(url).origin);
    await serveUntilStopped({ ...context, io: { ...io, env } }, onReady, origins);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

async function welcome(context: Context, client: FrontdeskClient, url: string, local: LocalServer[]): Promise<void> {
  const { io, output } = context;
  const domains = await collect(client.domains.all());
  const servers = local.map((server) => ({ name: server.example.name, url: server.url }));
  const tour = tourOf(io, url);
  output.result({ url, domains, servers, commands: tour.map((step) => step.command) }, [
    `Frontdesk is running at ${url} with these teams:`,
    '',
    ...indent(table(domains.map(({ org_id, hosts }) => [org_id, hosts.join(', ')]))),
    '',
    'Their servers run here too. The demo dials no others, and shows them as "blocked"; "frontdesk serve" probes all.',
    '',
    ...indent(table(servers.map((server) => [server.name, server.url]))),
    '',
    `Try these in another terminal, in ${io.cwd}:`,
    ...tour.flatMap(({ purpose, command }) => ['', `  # ${purpose}`, `  ${command}`]),
    '',
    ...(setting(io.env, 'FRONTDESK_EMBEDDINGS') ? [] : [BY_MEANING, '']),
    ...catalogLines(io, url, true),
    'Press Ctrl-C to stop.',
  ]);
}

function demoEnvironment({ io: { env }, output }: Context): Environment {
  // Such a DATABASE_URL is probably another project's, and with no token nothing could be published to it anyway.
  const isStray = setting(env, 'DATABASE_URL') !== undefined && setting(env, 'FRONTDESK_ADMIN_TOKEN') === undefined;
  if (isStray) output.note('Using the embedded database. To use DATABASE_URL, also set FRONTDESK_ADMIN_TOKEN.');
  if (setting(env, 'FRONTDESK_EGRESS_ALLOW')) output.note('The demo ignores FRONTDESK_EGRESS_ALLOW.');
  return {
    ...env,
    DATABASE_URL: isStray ? undefined : env.DATABASE_URL,
    // Opens loopback, even if the registry listens on every address.
    FRONTDESK_EGRESS_ALLOW: '127.0.0.1',
    FRONTDESK_PROBE_SECONDS: setting(env, 'FRONTDESK_PROBE_SECONDS') ?? PROBE_SECONDS,
    FRONTDESK_LOG_LEVEL: setting(env, 'FRONTDESK_LOG_LEVEL') ?? 'warn',
  };
}
