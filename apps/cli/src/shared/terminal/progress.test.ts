import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { Output } from './output.js';

const ERASE = '\r\u001B[K';
const FILES = {
  'library.yaml': 'org_id: pay\nskills: [{ name: refund, source: ./refund }]',
  'refund/SKILL.md': '---\nname: refund\ndescription: Refund a charge.\n---\nRefund it.\n',
};

/** What stays on the screen. */
const settled = (written: string) =>
  written
    .split('\n')
    .map((line) => line.split(ERASE).at(-1))
    .join('\n');

it('shows progress only on a terminal, and leaves nothing of it behind', async () => {
  const { cli } = workspace(FILES);
  const plain = await cli('validate');
  const watched = await cli('validate', { isTTY: true });
  expect(watched.stderr).toContain('Reading files: 1 of 1, skill:refund');
  expect([watched.stdout, settled(watched.stderr)]).toEqual([plain.stdout, plain.stderr]);

  const json = await cli('validate --json', { isTTY: true });
  const dumb = await cli('validate', { isTTY: true, env: { TERM: 'dumb' } });
  expect(plain.stderr + json.stderr + dumb.stderr).not.toMatch(/Reading|\r/);
});

it.each([
  ['publish', 'Asking which files are new'],
  ['install pay/refund', 'Installing: looking up skill:pay/refund'],
  ['export out.gz', 'Exporting'],
  ['import library.yaml', 'Importing'],
  ['peer sync pay', 'Reading pay'],
  ['status pay --refresh', 'Probing the servers of pay'],
])('%s erases its progress before it reports a failure', async (line, label) => {
  const server = await recordingServer((response) => response.writeHead(409).end('{"code":"x","detail":"No."}'));
  const { stderr } = await workspace(FILES, { FRONTDESK_URL: server.url }).cli(line, { isTTY: true });
  expect(stderr).toContain(label);
  expect(settled(stderr)).toMatch(/^error: No\.\n$/m);
  expect(settled(stderr)).not.toContain(label);
});

it("makes room for lines that come during the work, and keeps others' text inert", async () => {
  let screen = '';
  const stream = { write: (text: string) => (screen += text), isTTY: true };
  const io = { cwd: '/', env: {}, stdout: stream, stderr: stream, stdin: null!, stopSignal: null! };
  const output = new Output(io, () => false);
  await output.during('Working', async (report) => {
    output.note('A warning');
    report('a\n\u001B[2J');
    output.result({}, ['The result']);
  });
  expect(screen).toContain(String.raw`Working: a\u000a\u001b[2J`);
  expect(settled(screen)).toBe('A warning\nThe result\n');
});
