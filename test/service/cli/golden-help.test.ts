import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from '../../support/cli.js';
import { expectGolden, fileNameOf, GOLDEN } from '../../support/golden.js';

/** The first words of the rows under each heading that lists commands. */
function subcommandsIn(help: string): string[] {
  if (!/^Usage: .*\[command\]$/m.test(help)) return [];
  const lists = help.split('\n\n').filter((section) => !section.startsWith('Examples:'));
  return lists.flatMap((list) => list.match(/(?<=^ {2})[a-z][\w-]*/gm) ?? []).filter((name) => name !== 'help');
}

/** The help of the root, which is named '', and of every command under it. */
async function everyHelp(): Promise<Map<string, string>> {
  const { cli } = workspace();
  const helps = new Map([['', '']]);
  for (const command of helps.keys()) {
    const { code, stdout, stderr } = await cli(`${command} --help`.trim());
    expect({ command, code, stderr }).toEqual({ command, code: 0, stderr: '' });
    helps.set(command, stdout);
    for (const name of subcommandsIn(stdout)) helps.set(`${command} ${name}`.trim(), '');
  }
  return helps;
}

it('prints the help of each command as its golden file has it', async () => {
  for (const [command, help] of await everyHelp()) await expectGolden(`help/${fileNameOf(command)}`, help);
});

it('has a golden run of each command, and no golden file of anything else', async () => {
  const helps = await everyHelp();
  const filesIn = (folder: string) => readdirSync(`${GOLDEN}/${folder}`).toSorted();
  // Of the commands that have subcommands, only `demo` does something itself.
  const runnable = [...helps].filter(([command, help]) => command === 'demo' || subcommandsIn(help).length === 0);
  expect(filesIn('help')).toEqual([...helps.keys()].map(fileNameOf).toSorted());
  expect(filesIn('runs')).toEqual(runnable.map(([command]) => fileNameOf(command)).toSorted());
});
