import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { displayName, fileError, STANDARD_STREAM } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { count, shortTime } from '../../shared/terminal/layout.js';
import { counted, type ReportProgress } from '../../shared/terminal/progress.js';
import { importIntoDatabase } from '../local/registry.js';
import { databaseOption, onTarget } from './target.js';
import { uploadExport } from './transfer.js';

interface ImportOptions {
  database?: boolean;
  replace?: boolean;
}

export function addImport(program: Command, context: Context): void {
  program
    .command('import')
    .description('Load an export into a registry, all or nothing')
    .argument('<file>', 'what `frontdesk export` wrote, or - for stdin')
    .addOption(databaseOption())
    .option('--replace', 'discard what the registry holds')
    .addHelpText('after', examples('import frontdesk.jsonl.gz', 'import --database --replace frontdesk.jsonl.gz'))
    .action((file: string, options: ImportOptions) => importFrom(context, file, options));
}

async function importFrom(context: Context, file: string, { database, replace = false }: ImportOptions): Promise<void> {
  const result = await context.output.during('Importing', (report) => {
    const bytes = bytesOf(context.io, file, report);
    return onTarget(context, database, {
      api: () => uploadExport(context, bytes, replace),
      database: () => importIntoDatabase(context.io, bytes, replace),
    });
  });
  const { domains = 0, revisions = 0, api_tokens: tokens = 0, webhooks = 0 } = result.rows;
  const first = [count(domains, 'domain'), count(revisions, 'revision'), count(tokens, 'API token')].join(', ');
  const line = `Imported ${first} and ${count(webhooks, 'webhook')}, as they were at ${shortTime(result.exported_at)}.`;
  context.output.result(result, [line]);
}

async function* bytesOf(io: Io, file: string, report: ReportProgress): AsyncGenerator<Uint8Array> {
  try {
    yield* counted(file === STANDARD_STREAM ? io.stdin() : createReadStream(resolve(io.cwd, file)), report);
    report('all read, now loading');
  } catch (error) {
    throw fileError('read', displayName(file), error);
  }
}
