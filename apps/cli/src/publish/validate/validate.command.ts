import type { Command } from 'commander';
import { formatFault } from '#manifest';
import { each } from '../../shared/arguments.js';
import { addFileOptions, type FileOptions, loadWithFiles } from '../../shared/bundle/with-files.js';
import { timeoutMs } from '../../shared/connection/connection.js';
import { FailedResult, UsageError } from '../../shared/failure.js';
import { countLines } from '../../shared/manifest/counts.js';
import {
  addManifestOptions,
  DEFAULT_FILE,
  FILE_HELP,
  type ManifestOptions,
  orgIdFromFolder,
} from '../../shared/manifest/load.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { count } from '../../shared/terminal/layout.js';
import { type AccessOptions, openDialler } from './live-access.js';
import { checkLive, liveLines } from './live-check.js';
import { scanWarnings } from './scan-warnings.js';

interface ValidateOptions extends ManifestOptions, FileOptions, AccessOptions {
  live?: boolean;
  /** False after `--no-scan`. */
  scan: boolean;
}

const PROBE_DEADLINE_MS = 10_000;

export function addValidate(program: Command, context: Context): void {
  addFileOptions(addManifestOptions(program.command('validate')))
    .description('Report every fault in a manifest and its files as file:line:column')
    .argument('[file]', FILE_HELP)
    .option('--no-scan', 'leave out the warnings about links, wording and hidden text')
    .option('--live', 'also probe its servers, for 10 s each or --timeout, and report how they differ from it')
    .option('--ca-file <file>', 'with --live, PEM certificates to trust as well')
    .option(
      '--credential <origin=variable>',
      'with --live, the variable that holds a bearer token for that origin alone (repeatable)',
      each(String),
    )
    .addHelpText(
      'after',
      examples(
        'validate',
        'validate teams/payments/library.yaml --json',
        'validate --live --credential https://mcp.payments.internal=MCP_TOKEN',
      ),
    )
    .action((file: string | undefined, options: ValidateOptions) => {
      const deadlineMs = program.getOptionValueSource('timeout') === 'cli' ? timeoutMs(context) : PROBE_DEADLINE_MS;
      return validate(context, file ?? DEFAULT_FILE, options, deadlineMs);
    });
}

async function validate(context: Context, path: string, options: ValidateOptions, deadlineMs: number): Promise<void> {
  const { io, output } = context;
  if (!options.live && (options.caFile || options.credential)) {
    throw new UsageError('--ca-file and --credential need --live.');
  }
  const loaded = await loadWithFiles(context, path, options, orgIdFromFolder(io, path));
  const { file, counts, manifest } = loaded;
  const scanned = options.scan ? scanWarnings(loaded) : [];
  output.note(scanned.map(formatFault));
  const faults = [...loaded.faults, ...scanned];
  const warnings = faults.length > 0 ? `, with ${count(faults.length, 'warning')}` : '';
  const lines = [`${file} is valid${warnings}.`, ...countLines(counts)];
  if (!options.live) return output.result({ ok: true, file, counts, faults }, lines);

  const dialler = await openDialler(context, manifest.org_id, options);
  const servers = await output.during('Probing servers', (report) => checkLive(manifest, dialler, deadlineMs, report));
  const failed = servers.filter(({ findings }) => findings.some(({ severity }) => severity === 'error')).length;
  output.result({ ok: failed === 0, file, counts, faults, servers }, [...lines, '', ...liveLines(servers)]);
  if (failed > 0) throw new FailedResult(`${count(failed, 'server')} failed the live check.`);
}
