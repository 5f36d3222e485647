import { decodeText, quote } from '#manifest';
import { type Flaw, flawOfJudgement, isConfident, type Judgement, judgements } from '#scan';
import { CliError } from '../../shared/failure.js';
import { displayName, readInput } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import type { ScannedItem } from './scanner.js';

const MAX_BYTES = 1024 * 1024;

export interface AddedFindings {
  source: string;
  findings: Judgement[];
}

/** Reads `{ "findings": […] }`, or the list alone. */
export async function readAdded(io: Io, path: string): Promise<AddedFindings> {
  const source = displayName(path);
  const bytes = await readInput(io, path, MAX_BYTES);
  if (bytes.length > MAX_BYTES) throw refusal(source, ['it is over 1 MiB']);
  let value: unknown;
  try {
    value = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw refusal(source, [(error as SyntaxError).message]);
  }
  const { data, error } = judgements.safeParse(Array.isArray(value) ? { findings: value } : value);
  if (error)
    throw refusal(
      source,
      error.issues.map((issue) => `${issue.path.join('.') || 'the top level'}: ${issue.message}`),
    );
  return { source, findings: data.findings };
}

/** The confident findings by file. Each must quote its file, so that none is about text that is not there. */
export async function placeAdded(
  { source, findings }: AddedFindings,
  files: ScannedItem[],
): Promise<Map<string, Flaw[]>> {
  const byName = new Map(files.map((each) => [each.file, each]));
  const texts = new Map<string, string | undefined>();
  const placed = new Map<string, Flaw[]>();
  const problems: string[] = [];
  for (const [index, finding] of findings.entries()) {
    const { file } = finding;
    if (!texts.has(file)) texts.set(file, await byName.get(file)?.text());
    const text = texts.get(file);
    const flaw = text === undefined ? undefined : flawOfJudgement(finding, text);
    if (text === undefined) problems.push(`findings.${index}.file: the scan has no file ${quote(file)}`);
    else if (!flaw) problems.push(`findings.${index}.context: ${quote(file)} does not have these words`);
    else if (isConfident(flaw)) placed.set(file, [...(placed.get(file) ?? []), flaw]);
  }
  if (problems.length > 0) throw refusal(source, problems);
  return placed;
}

function refusal(source: string, problems: string[]): CliError {
  const more = problems.length > 10 ? `; and ${problems.length - 10} more` : '';
  return new CliError('findings_invalid', `${source} is refused: ${problems.slice(0, 10).join('; ')}${more}.`);
}
