import { expect, it } from 'vitest';
import { carryOver, examineFile, type OpenFlaw, pickFindings } from './index.js';

/** Scans one file again and again. */
function scanner() {
  let open: OpenFlaw[] = [];
  let last: string | undefined;
  return (text = last!) => {
    const { flaws } = examineFile({ kind: 'doc', name: 'a', path: 'a.md' }, text, []);
    const picked = pickFindings([
      { file: 'a.md', isChanged: text !== last, open: carryOver(open, flaws, text === last) },
    ]);
    [open, last] = [picked.open[0]!, text];
    return picked.findings;
  };
}
const todos = (count: number) => Array.from({ length: count }, (_, index) => `TODO: ${index}\n`).join('');

it('reports ten, most severe first, and the rest in the next scan', () => {
  const scan = scanner();
  expect(scan(`### Low\n${todos(11)}\u202E`).map(({ line }) => line)).toEqual([13, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(scan().map(({ id, line }) => `${id} ${line}`)).toEqual(['f1 11', 'f2 12', 'f3 1']);
});

it('gives those over the cap their turn in a file that keeps changing', () => {
  const scan = scanner();
  scan(todos(11));
  expect(scan(`${todos(11)}More.`)[0]).toMatchObject({ line: 11 });
});

it('flags a finding once when it survives three scans of an unchanged file', () => {
  const scan = scanner();
  const flags = [scan(todos(1)), scan(), scan(), scan()].map((findings) =>
    findings.map(({ convergence }) => convergence),
  );
  expect(flags).toEqual([[undefined], [], [true], []]);
});

it('follows a finding as it moves, and does not mistake another for it', () => {
  const scan = scanner();
  scan('TODO: old');
  scan('\n'.repeat(9) + 'TODO: old');
  expect(scan(`TODO: new${'\n'.repeat(20)}TODO: old`).map(({ line, convergence }) => [line, convergence])).toEqual([
    [1, undefined],
    [21, true],
  ]);
});

it('starts counting again after a fix', () => {
  const scan = scanner();
  for (const text of ['TODO: a', 'TODO: a', 'Done.']) scan(text);
  expect(scan('TODO: a')[0]).not.toHaveProperty('convergence');
});
