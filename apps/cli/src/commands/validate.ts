import type { Command } from 'commander';
import type { Context } from '../context.js';
import { countLines } from '../manifest/counts.js';
import {
  addManifestOptions,
  DEFAULT_FILE,
  FILE_HELP,
  loadManifest,
  type ManifestOptions,
  orgIdFromFolder,
} from '../manifest/load.js';
import { examples } from '../program.js';
import { count } from '../terminal/layout.js';

export function addValidate(program: Command, context: Context): void {
  addManifestOptions(program.command('validate'))
    .description('Report every fault in a manifest as file:line:column')
    .argument('[file]', FILE_HELP)
    .addHelpText('after', examples('validate', 'validate teams/payments/library.yaml --json'))
    .action((file: string | undefined, options: ManifestOptions) => validate(context, file ?? DEFAULT_FILE, options));
}

async function validate(context: Context, path: string, options: ManifestOptions): Promise<void> {
  const { file, counts, faults } = await loadManifest(context, path, options, orgIdFromFolder(context.io, path));
  const warnings = faults.length > 0 ? `, with ${count(faults.length, 'warning')}` : '';
  context.output.result({ ok: true, file, counts, faults }, [`${file} is valid${warnings}.`, ...countLines(counts)]);
}
