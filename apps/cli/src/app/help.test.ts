import { execFileSync } from 'node:child_process';
import type { Command } from 'commander';
import { expect, it } from 'vitest';
import { workspace } from '../../../../test/support/cli.js';
import { CLIENT_COMMANDS } from './client-commands.js';
import { run } from './run.js';
import { SERVER_COMMANDS } from './server-commands.js';

const VARIABLES = { ID: '3f9c2a71-d04b-4e65-8a11-5c2e7b90d4f3', EVENT: '42', ISSUER: 'https://issuer.example.com' };

/** Parses a command line with the real definitions, and says which command it would have run. */
async function dryRun(argv: string[]) {
  const seen = { output: '', reached: undefined as string | undefined, tree: [] as Command[] };
  const stream = { write: (text: string) => (seen.output += text) };
  const io = { cwd: '/', env: {}, stdout: stream, stderr: stream, stdin: null!, stopSignal: null! };
  const disarm = (program: Command) => {
    seen.tree = [program];
    for (const command of seen.tree) {
      seen.tree.push(...command.commands);
      if (command.parent) command.action(() => void (seen.reached = pathOf(command)));
    }
  };
  return { code: await run(argv, io, [...CLIENT_COMMANDS, ...SERVER_COMMANDS, disarm]), ...seen };
}

function pathOf(command: Command): string {
  return command.parent ? `${pathOf(command.parent)} ${command.name()}`.trim() : '';
}

/** As a shell would split them, without their redirections. */
function wordsOf(lines: string[]): string[][] {
  const script = lines.map((line) => `printf '%s\\t' ${line.replace(/ [>|] .*/, '')}; echo`).join('\n');
  const printed = execFileSync('sh', ['-uc', script], { env: VARIABLES, encoding: 'utf8' });
  return printed.split('\t\n', lines.length).map((line) => line.split('\t'));
}

it('gives every command a description, and examples that parse and show that command', async () => {
  const names = (await dryRun([])).tree.slice(1).map((command) => command.name());
  // Mentioning them all loads them all.
  const { tree } = await dryRun(['help', ...names]);
  const paths = tree.map(pathOf);
  expect(paths).toEqual(expect.arrayContaining(['', 'approval reject', 'domain trust github', 'demo stop']));
  expect(tree.filter((command) => !command.description()).map(pathOf)).toEqual([]);

  const examples: { path: string; line: string }[] = [];
  for (const path of paths) {
    const { output } = await dryRun([...path.split(' ').filter(Boolean), '--help']);
    const lines = output.split('\nExamples:\n')[1]?.match(/(?<=^ {2}frontdesk ).*/gm) ?? [];
    examples.push(...lines.map((line) => ({ path, line })));
  }

  const shown = new Set(['']);
  for (const [index, argv] of wordsOf(examples.map(({ line }) => line)).entries()) {
    const { path, line } = examples[index]!;
    const { code, output, reached } = await dryRun(argv);
    expect(code, `frontdesk ${line}\n${output}`).toBe(0);
    if (`${reached} `.startsWith(`${path} `)) shown.add(path);
  }
  expect(paths.filter((path) => !shown.has(path))).toEqual([]);
});

it('lists commands in groups, whichever are loaded, and suggests one for a typo', async () => {
  const { cli } = workspace();
  const { stdout } = await cli('--help');
  expect(stdout).toMatch(/\nPublish your team:\n {2}init +Write/);
  expect(stdout).not.toContain('Commands:');
  expect((await cli('--token publish --help')).stdout).toBe(stdout);
  expect((await cli('help publish')).stdout).toContain('--if-match');
  expect((await cli('help domain trust github')).stdout).toContain('--repository-id <');
  expect((await cli('help pubish')).stderr).toContain('Did you mean publish?');
  expect((await cli('pubish')).stderr).toContain('Did you mean publish?');
});
