import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

export const GOLDEN = fileURLToPath(new URL('../golden', import.meta.url));

export interface Run {
  line: string;
  code: number | null;
  stdout: string;
  stderr: string;
}

const withZeros = (text: string) => text.replaceAll(/\d/g, '0');
const withXs = (text: string) => 'x'.repeat(text.length);

/** What differs from run to run. Most replacements keep the length, so that tables stay aligned. */
const VARYING: Record<string, [pattern: RegExp, replace: (text: string) => string]> = {
  folder: [/(?:\/[\w.-]+)*\/frontdesk-cli-\w+/g, () => '<tmp>'],
  port: [/(?<=127\.0\.0\.1(?::|%3A)|Port )\d+/g, () => 'PPPPP'],
  logFields: [/"time":\d+,"pid":\d+,"hostname":"[^"]*"/g, () => '"time":0,"pid":0,"hostname":"host"'],
  secret: [/(?<=\bfd_|\bwhsec_|[?&](?:state|nonce|code_challenge)=)[\w+/=-]+/g, withXs],
  key: [/(?<![\w-])[\w-]{43}(?![\w-])/g, withXs],
  uuid: [/\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/g, withXs],
  time: [/\d{4}-\d\d-\d\dT[\d:.]+Z|(?<=-[\da-f]{10}-)\d{4}-\d\d-\d\d/g, withZeros],
  hash: [/\b[\da-f]{10,}\b/g, withXs],
  size: [/[\d,]+(?= bytes)/g, () => 'N'],
  latencies: [/(?<=\d% {2})\d+ +\d+$/gm, () => 'N        N'],
};

function normalise(text: string): string {
  return Object.values(VARYING).reduce((result, [pattern, replace]) => result.replace(pattern, replace), text);
}

/** `domain trust list` is kept in `domain-trust-list.txt`. */
export const fileNameOf = (command: string) => `${command.replaceAll(' ', '-') || 'frontdesk'}.txt`;

/** Compares a text with a file in `test/golden`, which only `--update` writes. Vitest would write a missing one. */
export async function expectGolden(path: string, text: string) {
  const file = `${GOLDEN}/${path}`;
  if (existsSync(file) || expect.getState().snapshotState.snapshotUpdateState === 'all')
    await expect.soft(text).toMatchFileSnapshot(file, path);
  else expect.soft(path, 'This golden file is missing. Run the test with --update, and review it').toBeUndefined();
}

/** Compares a command's runs with its golden file. */
export function expectGoldenRuns(command: string, runs: Run[]) {
  const section = (name: string, text: string) => (text ? `--- ${name}\n${text}` : '');
  const transcripts = runs.map(
    ({ line, code, stdout, stderr }) =>
      `$ frontdesk ${line}\n${section('stdout', stdout)}${section('stderr', stderr)}--- exit ${code}\n`,
  );
  return expectGolden(`runs/${fileNameOf(command)}`, normalise(transcripts.join('\n')));
}
