import { resolve } from 'node:path';
import { Argument, type Command, Option } from 'commander';
import type { Fault } from '#manifest';
import { pathFrom } from '../../shared/bundle/paths.js';
import {
  addFileOptions,
  type FileOptions,
  type LoadedWithFiles,
  loadWithFiles,
} from '../../shared/bundle/with-files.js';
import { connect } from '../../shared/connection/connection.js';
import { explainMissingToken } from '../../shared/credentials/github-token.js';
import { FailedResult, toFailure } from '../../shared/failure.js';
import { setting } from '../../shared/io.js';
import { countLines } from '../../shared/manifest/counts.js';
import { addManifestOptions, DEFAULT_FILE, FILE_HELP, type ManifestOptions } from '../../shared/manifest/load.js';
import { changeLines, diffLines, strandedLines } from '../../shared/terminal/changes.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { publicationLines } from '../../shared/terminal/publication.js';
import { compareManifest } from '../diff.command.js';
import { publishManifest } from '../publish.command.js';
import { gitHub } from './github.js';
import { gitLab } from './gitlab.js';
import type { Trigger } from './platform.js';
import { summaryMarkdown } from './summary.js';

const PLATFORMS = { github: gitHub, gitlab: gitLab };
const MODES = ['auto', 'validate', 'diff', 'publish'] as const;

interface CiOptions extends ManifestOptions, FileOptions {
  mode: (typeof MODES)[number];
  allowBreaking?: boolean;
  failOnBreaking?: boolean;
}

type Step = Exclude<CiOptions['mode'], 'auto'>;

interface Outcome {
  title: string;
  result: object;
  lines: string[];
  faults: Fault[];
  breaking?: boolean;
}

const WHAT_RUNS = `
The mode auto publishes on the default branch and diffs anywhere else. In no mode does a pull or
merge request publish, and one from a fork is only validated.`;

export function addCi(program: Command, context: Context): void {
  addFileOptions(addManifestOptions(program.command('ci')))
    .description('Diff or publish as the CI job calls for, with annotations and a summary')
    .addArgument(new Argument('<platform>', 'where the job runs').choices(Object.keys(PLATFORMS)))
    .argument('[file]', FILE_HELP)
    .addOption(new Option('--mode <mode>', 'what to do').choices(MODES).default('auto'))
    .option('--allow-breaking', "publish even if another domain's requires would be stranded")
    .option('--fail-on-breaking', 'fail on any breaking change')
    .addHelpText('after', WHAT_RUNS)
    .addHelpText('after', examples('ci github', 'ci gitlab teams/payments/library.yaml --fail-on-breaking'))
    .action((name: keyof typeof PLATFORMS, file: string | undefined, options: CiOptions) =>
      ci(context, name, file ?? DEFAULT_FILE, options),
    );
}

async function ci(context: Context, name: keyof typeof PLATFORMS, path: string, options: CiOptions): Promise<void> {
  const { io, output } = context;
  const platform = PLATFORMS[name](context);
  const report = ({ title, lines, faults }: Omit<Outcome, 'result'>): Promise<void> => {
    const placed = faults.map((fault) => ({
      ...fault,
      file: pathFrom(platform.root ?? io.cwd, resolve(io.cwd, fault.file)),
    }));
    return platform.report({ faults: placed, markdown: summaryMarkdown(title, lines, placed) });
  };

  const step = await chooseStep(context, await platform.trigger(), options.mode);
  let loaded: LoadedWithFiles | undefined;
  let outcome: Outcome;
  try {
    loaded = await loadWithFiles(context, path, options);
    outcome = await runStep(context, step, path, loaded, options);
  } catch (thrown) {
    const { detail, faults = [], changes = [], stranded = [] } = toFailure(explainMissingToken(thrown, io.env)).report;
    const lines = [...changeLines(changes), ...strandedLines(stranded), detail];
    // The registry saw only the bundle, so its faults have no place in the file.
    await report({ title: `${step} failed`, lines, faults: loaded?.faults ?? faults });
    throw thrown;
  }
  await report(outcome);
  output.result({ step, ...outcome.result }, outcome.lines);
  if (options.failOnBreaking && outcome.breaking) throw new FailedResult('There are breaking changes.');
}

async function chooseStep(context: Context, trigger: Trigger, mode: CiOptions['mode']): Promise<Step> {
  const { io, output, globals } = context;
  if (mode === 'validate') return mode;
  if (trigger.lacksIdentity && !(globals().token ?? setting(io.env, 'FRONTDESK_TOKEN'))) {
    output.note("This job does not have the repository's identity, as in a fork, so the file is only validated.");
    return 'validate';
  }
  if (trigger.isPullRequest || mode === 'diff') return 'diff';
  if (mode === 'publish' || trigger.isDefaultBranch) return 'publish';
  output.note('This is not a push to the default branch, so nothing is published. The mode "publish" changes that.');
  return 'diff';
}

async function runStep(
  context: Context,
  step: Step,
  path: string,
  loaded: LoadedWithFiles,
  options: CiOptions,
): Promise<Outcome> {
  if (step === 'diff') {
    const diff = await compareManifest(context, connect(context), loaded);
    const title = diff.breaking ? 'publishing would make breaking changes' : 'what publishing would change';
    return { title, result: diff, lines: diffLines(diff), faults: diff.warnings, breaking: diff.breaking };
  }
  if (step === 'publish') {
    const result = await publishManifest(context, connect(context), path, loaded, options);
    const lines = [...strandedLines(result.stranded), ...publicationLines(result)];
    const title = result.approval ? 'waiting for approval' : result.created ? 'published' : 'nothing to publish';
    return { title, result, lines, faults: result.warnings };
  }
  const { file, counts, faults } = loaded;
  const lines = [`${file} is valid.`, ...countLines(counts)];
  return {
    title: 'valid, and not compared with the registry',
    result: { ok: true, file, counts, faults },
    lines,
    faults,
  };
}
