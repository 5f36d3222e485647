import type { Command } from 'commander';
import { parseOrgId } from '../../shared/arguments.js';
import { parseDnsServer } from '../../shared/hosts/resolver.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { doctor, type DoctorOptions } from './doctor.js';

const ABOUT = `
Each check is ok, a warning, failed or skipped, and says what to change. It exits with 1 if one failed,
and with 3 if the registry cannot be reached. Each reply gets 10 seconds, unless --timeout is given.
The registry (--url, FRONTDESK_URL or a local one) is asked what the host should serve, and only it gets your token.
With --direct, or with no registry, the host gets the token from --token.`;

export function addDoctor(program: Command, context: Context): void {
  program
    .command('doctor')
    .description("Check a host's DNS, TLS, routing, auth and documents, and say what to change")
    .argument('[host]', "a team's host, host:port or URL (default: the registry itself)")
    .option('--org-id <org_id>', 'the domain that should answer at the host', parseOrgId)
    .option('--direct', 'ask only the host, even if a registry is known')
    .option('--dns-server <ip:port>', "ask this DNS server instead of the system's", parseDnsServer)
    .addHelpText('after', ABOUT)
    .addHelpText(
      'after',
      examples(
        'doctor',
        'doctor api.networking.internal',
        'doctor api.networking.internal --org-id networking-core --json',
        'doctor api.networking.internal --direct --dns-server 10.0.0.2:53',
      ),
    )
    .action(async (host: string | undefined, options: DoctorOptions, command: Command) => {
      const hasTimeout = command.getOptionValueSourceWithGlobals('timeout') !== 'default';
      await doctor(context, host?.trim(), { ...options, hasTimeout });
    });
}
