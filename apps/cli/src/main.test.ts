import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { BIN, recordingServer, workspace } from '../../../test/support/cli.js';

// These run the built bin, for what only a real process shows.

const skills = Array.from({ length: 3000 }, (_, index) => ({ name: `skill-${index}`, description: 'x'.repeat(200) }));
const LARGE = { 'library.yaml': JSON.stringify({ visibility: 'public', library: { skills } }) };

/** Asks the inspector at the end. A loader hook is slower, and would miss `require`. */
const RECORD_IMPORTS = {
  'record.mjs': `import { writeFileSync } from 'node:fs';
    import { Session } from 'node:inspector';
    process.on('exit', () => {
      const [session, urls] = [new Session(), []];
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
      session.post('Debugger.enable');
      writeFileSync('loaded.txt', urls.filter((url) => url.startsWith('file:')).join('\\n'));
    });`,
};
const SERVER_CODE =
  /apps\/registry\/|libs\/outbound\/src\/(?!http\/)|node_modules\/(?:@modelcontextprotocol|@nestjs|@prisma|fastify|pg|pino)\//;

function start({ cwd, env }: ReturnType<typeof workspace>, args: string[]) {
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  return { child, stderr: text(child.stderr), code: once(child, 'close').then(([code]) => code) };
}

it.each([
  ['init -', false],
  ['validate', false],
  ['compile', false],
  ['publish', false],
  ['discover pay', false],
  ['connect codex --print', false],
  // Proves that server code would be recorded. The bad setting stops it once the service is loaded.
  ['migrate', true],
])('%s loads server code: %s', async (line, loadsServer) => {
  const server = await recordingServer(() => ({}));
  const env = { FRONTDESK_URL: server.url, FRONTDESK_LOG_LEVEL: 'bad' };
  const folder = workspace({ ...RECORD_IMPORTS, 'library.yaml': 'org_id: pay' }, env);
  const { child, code } = start(folder, ['--import', './record.mjs', BIN, ...line.split(' ')]);
  child.stdout.resume();
  await code;
  expect(folder.read('loaded.txt')).toContain('apps/cli/src/app/run.js');
  expect(SERVER_CODE.test(folder.read('loaded.txt'))).toBe(loadsServer);
});

it.each(['--help', 'search refund', 'status', 'whoami', 'domain list'])(
  '%s loads no package but commander',
  async (line) => {
    const folder = workspace(RECORD_IMPORTS, { FRONTDESK_URL: (await recordingServer(() => ({}))).url });
    const { child, code } = start(folder, ['--import', './record.mjs', BIN, ...line.split(' ')]);
    child.stdout.resume();
    await code;
    expect(new Set(folder.read('loaded.txt').match(/(?<=node_modules\/)[^/]+/g))).toEqual(new Set(['commander']));
    expect(folder.read('loaded.txt').includes('libs/outbound/')).toBe(line !== '--help');
  },
);

it('writes all of a large result to a pipe', async () => {
  const { child, code } = start(workspace(LARGE), [BIN, 'compile']);
  expect(JSON.parse(await text(child.stdout)).skills).toHaveLength(3000);
  expect(await code).toBe(0);
});

it('ends quietly when the reader goes away', async () => {
  const { child, code, stderr } = start(workspace(LARGE), [BIN, 'compile']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect([await code, await stderr]).toEqual([0, '3000 entries: 3000 public, 0 internal, 0 restricted, 0 private.\n']);
});
