import type { Command } from 'commander';
import { CliError } from '../../shared/failure.js';
import { STANDARD_STREAM } from '../../shared/files.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { counted } from '../../shared/terminal/progress.js';
import { exportFromDatabase } from '../local/registry.js';
import { type Exporter, saveToFile, saveToStdout } from './save-export.js';
import { databaseOption, onTarget } from './target.js';
import { downloadExport } from './transfer.js';

interface ExportOptions {
  database?: boolean;
  force?: boolean;
}

export function addExport(program: Command, context: Context): void {
  program
    .command('export')
    .description('Write the whole registry, secrets included, to one file')
    .argument('<file>', 'where to write it, or - for stdout')
    .addOption(databaseOption())
    .option('--force', 'replace the file if it exists')
    .addHelpText('after', examples('export frontdesk.jsonl.gz', 'export --database frontdesk.jsonl.gz'))
    .action((file: string, options: ExportOptions) => exportTo(context, file, options));
}

async function exportTo(context: Context, file: string, { database, force = false }: ExportOptions): Promise<void> {
  const { io, output } = context;
  // Ctrl-C must leave neither a draft with secrets nor the embedded Postgres behind.
  const signal = io.stopSignal();
  const exporter: Exporter = (deliver) =>
    output
      .during('Exporting', (report) =>
        onTarget(context, database, {
          api: () => downloadExport(context, signal, (bytes) => deliver(counted(bytes, report))),
          database: () => exportFromDatabase(io, signal, (bytes) => deliver(counted(bytes, report))),
        }),
      )
      .catch((error: unknown) => {
        throw signal.aborted ? new CliError('interrupted', 'The export was interrupted.') : error;
      });

  if (file === STANDARD_STREAM) return void (await saveToStdout(io, exporter));
  const bytes = await saveToFile(io, file, force, exporter);
  output.result({ file, bytes }, [`Wrote ${file} (${bytes.toLocaleString('en')} bytes). It holds secrets.`]);
}
