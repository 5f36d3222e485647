import { type Command, Option } from 'commander';
import { connect, registryUrl } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { idFromArgument } from './ids.js';
import { install, type InstallRequest } from './install.js';
import { LOCK_FILE } from './lock-file.js';
import { report } from './report.js';
import { RegistrySource } from './source.js';
import { DEFAULT_TARGET, findTarget, type TargetOptions } from './target.js';

type InstallOptions = TargetOptions & Omit<InstallRequest, 'target' | 'ids'>;

const LAYOUT = `
The folder gets skills/NAME/, agents/NAME.md, commands/NAME.md and ${LOCK_FILE}.
Every file's digest is verified before anything is written.`;

export function addInstall(program: Command, context: Context): void {
  program
    .command('install')
    .description('Install skills, agents and prompts, with what they require')
    .argument('[entry...]', 'ORG/SKILL, agent:ORG/NAME or prompt:ORG/NAME (default: what the lock file has)')
    .option('--dir <folder>', `where to install (default: ${DEFAULT_TARGET})`)
    .addOption(new Option('--global', `install in ~/${DEFAULT_TARGET}`).conflicts('dir'))
    .option('--update', 'take what the registry has now, and remove what is no longer required')
    .addOption(new Option('--remove', 'remove the entries, and what only they require').conflicts('update'))
    .option('--no-requires', 'leave out what the entries require')
    .option('--dry-run', 'say what would be done, and write nothing')
    .option('--force', 'replace local edits, and folders that this command did not install')
    .addHelpText('after', LAYOUT)
    .addHelpText(
      'after',
      examples(
        'install networking-core/open-port',
        'install agent:appsec/reviewer prompt:payments/refund-tone --global',
        'install',
        'install --update --dry-run',
      ),
    )
    .action((entries: string[], options: InstallOptions) => installEntries(context, entries, options));
}

async function installEntries(context: Context, entries: string[], options: InstallOptions): Promise<void> {
  const ids = entries.map(idFromArgument);
  if (options.remove && ids.length === 0) throw new UsageError('Name what to remove.');
  const request = { ...options, ids, target: await findTarget(context.io, options) };
  const installation = await context.output.during('Installing', (progress) =>
    install(context.io, new RegistrySource(connect(context), registryUrl(context), progress), request),
  );
  report(context.output, request, installation);
}
