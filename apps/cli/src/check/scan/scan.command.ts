import { hash } from 'node:crypto';
import { type Command, Option } from 'commander';
import { quote } from '#manifest';
import { rankOf, SEVERITIES, type Severity } from '#scan';
import { parseOrgId } from '../../shared/arguments.js';
import { connect, registryUrl } from '../../shared/connection/connection.js';
import { CliError, FailedResult, UsageError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { count, table } from '../../shared/terminal/layout.js';
import { showInvisible } from '../../shared/terminal/printable.js';
import { placeAdded, readAdded } from './added-findings.js';
import { reportLines } from './report-lines.js';
import { review } from './review.js';
import { ScannedDomain } from './scanned-domain.js';
import { Scanner } from './scanner.js';
import { emptyState, readState, statePath, writeState } from './state.js';

interface ScanOptions {
  state?: string;
  all?: boolean;
  dryRun?: boolean;
  changed?: boolean;
  show?: string;
  add?: string;
  send?: boolean;
  from?: string;
  session?: string;
  failOn?: Severity;
}

const DEFAULT_SESSION = 'content-quality-loop';
const OUTCOMES = ['add', 'send', 'failOn'];

export function addScan(program: Command, context: Context): void {
  program
    .command('scan')
    .description("Check what changed in a domain's catalog and docs since the last scan")
    .argument('<org>', 'the domain', parseOrgId)
    .option('--state <file>', 'where the last scan is kept (default: in the config folder)')
    .option('--all', 'cover every file, changed or not')
    .addOption(new Option('--dry-run', 'report, and leave the state as it is').conflicts('send'))
    .addOption(new Option('--changed', 'only list the files to read, and leave the state as it is').conflicts(OUTCOMES))
    .addOption(
      new Option('--show <file>', 'only print one of them with line numbers').conflicts([
        ...OUTCOMES,
        'changed',
        'all',
      ]),
    )
    .option('--add <file>', "an agent's findings to merge, as JSON, or - for stdin")
    .option('--send', 'deliver the result to the domain as an interagent/v1 review')
    .option('--from <org>', 'with --send, your own domain', parseOrgId)
    .option('--session <id>', `with --send, the conversation (default: ${DEFAULT_SESSION})`)
    .addOption(
      new Option('--fail-on <severity>', 'exit 1 while a finding of at least this severity stands').choices(SEVERITIES),
    )
    .addHelpText(
      'after',
      examples('scan payments', 'scan payments --send --from networking-core', 'scan payments --changed --json'),
    )
    .action((orgId: string, options: ScanOptions) =>
      options.show === undefined ? scan(context, orgId, options) : show(context, orgId, options.show),
    );
}

async function scan(context: Context, orgId: string, options: ScanOptions): Promise<void> {
  const { io, output } = context;
  const { from, session = DEFAULT_SESSION, failOn } = options;
  if (options.send && from === undefined) throw new UsageError('--send needs --from, with your own domain.');
  if (!options.send && (from ?? options.session) !== undefined)
    throw new UsageError('--from and --session need --send.');
  const registry = registryUrl(context);
  const path = statePath(io, registry, orgId, options.state);
  const last = await readState(path, registry, orgId);
  const added = options.add === undefined ? undefined : await readAdded(io, options.add);

  const client = connect(context);
  const scanner = new Scanner(await ScannedDomain.open(client, orgId), last, Boolean(options.all));
  const files = await output.during(`Scanning ${orgId}`, (report) => scanner.run(report));
  const { payload, changed, open, state } = await review(scanner, files, added && (await placeAdded(added, files)));
  if (options.changed) {
    const listing = { org_id: orgId, revision: state.revision, glossary: scanner.glossary, files: changed };
    return output.result(listing, table(changed.map(({ file, reason }) => [reason, file])));
  }

  if (from !== undefined) {
    // The key is the same until the state is saved, so a retry sends no second review.
    const idempotency_key = `scan-${hash('sha256', JSON.stringify([from, session, state.scans, payload]))}`;
    await client.conversations.send(from, {
      to: orgId,
      session_id: session,
      message_type: 'review',
      payload,
      idempotency_key,
    });
    output.note(`Sent the review to ${orgId}, in ${session}.`);
  }
  output.result(payload, reportLines(payload));
  if (!options.dryRun) await writeState(path, state);

  const failing = open.filter(({ severity }) => failOn && rankOf(severity) <= rankOf(failOn)).length;
  if (failing > 0) throw new FailedResult(`${orgId} has ${count(failing, 'finding')} of severity ${failOn} or above.`);
}

async function show(context: Context, orgId: string, file: string): Promise<void> {
  const domain = await ScannedDomain.open(connect(context), orgId);
  const text = await new Scanner(domain, emptyState(registryUrl(context), orgId), true).textOf(file);
  if (text === undefined)
    throw new CliError('not_found', `${orgId} has no file ${quote(file)}. List them with --changed --all.`);
  const lines = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line, index) => `${index + 1}: ${showInvisible(line.replaceAll('\t', '    '))}`);
  context.output.result({ file, text }, lines);
}
