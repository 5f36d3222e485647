import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';

const MAIN = { GITHUB_REF: 'refs/heads/main' };

async function setUp(changes: object[] = []) {
  const reply = { org_id: 'pay', revision: 1, digest: 'd', hosts: [], changes, stranded: [], warnings: [] };
  const server = await recordingServer(() => reply);
  const files = {
    'library.yaml': 'org_id: pay\n',
    'event.json': JSON.stringify({ repository: { id: 1, default_branch: 'main' } }),
  };
  const env = { FRONTDESK_URL: server.url, FRONTDESK_TOKEN: 'stored', GITHUB_EVENT_PATH: undefined };
  const folder = workspace(files, env);
  const cli = (line: string | string[], more: object = {}) =>
    folder.cli(line, {
      env: { GITHUB_EVENT_PATH: `${folder.cwd}/event.json`, GITHUB_STEP_SUMMARY: `${folder.cwd}/summary.md`, ...more },
    });
  return { ...folder, cli, server };
}

it.each([
  ['github', { GITHUB_EVENT_NAME: 'push', ...MAIN }, 'publish'],
  ['github', { GITHUB_EVENT_NAME: 'push', GITHUB_REF: 'refs/tags/main' }, 'diff'],
  ['github --mode publish', { GITHUB_EVENT_NAME: 'push', GITHUB_REF: 'refs/tags/v1' }, 'publish'],
  ['github --mode diff', { GITHUB_EVENT_NAME: 'push', ...MAIN }, 'diff'],
  ['github --mode validate', { GITHUB_EVENT_NAME: 'push', ...MAIN }, 'validate'],
  ['github', { GITHUB_EVENT_NAME: 'workflow_run', ...MAIN }, 'diff'],
  ['github --mode publish', { GITHUB_EVENT_NAME: 'pull_request_target', ...MAIN }, 'diff'],
  ['github --mode publish', { GITHUB_EVENT_NAME: 'merge_group' }, 'diff'],
  ['gitlab', { CI_COMMIT_BRANCH: 'main', CI_DEFAULT_BRANCH: 'main' }, 'publish'],
  ['gitlab', { CI_COMMIT_BRANCH: 'topic', CI_DEFAULT_BRANCH: 'main' }, 'diff'],
  ['gitlab', {}, 'diff'],
  ['gitlab --mode publish', { CI_PIPELINE_SOURCE: 'merge_request_event' }, 'diff'],
])('ci %s with %j chooses %s', async (line, env, step) => {
  const { cli, server } = await setUp();
  expect((await cli(`ci ${line} --json`, env)).json().step).toBe(step);
  expect(server.requests.map(({ method }) => method)).toEqual({ publish: ['PUT'], diff: ['POST'], validate: [] }[step]);
});

it('keeps text from becoming a workflow command or Markdown', async () => {
  const summary = 'a\n::warning::forged\r##[error]forged\n```\n<img src=x> ````` [link](x)';
  const { cli, read } = await setUp([{ type: 'added', summary, breaking: false }]);
  const { stdout, stderr } = await cli('ci github');
  expect(stdout + stderr).not.toMatch(/^\s*::|##\[|\r/m);
  const [before, inside, after, ...more] = read('summary.md').split('```');
  expect([before, after, more]).toEqual(['### Frontdesk: what publishing would change\n\n', '\n', []]);
  expect(inside).toContain('<img src=x>');
  expect((await cli('ci github --json')).json().changes[0].summary).toBe(summary);
});

it('escapes a file name in its annotation and in the log', async () => {
  const { cli, write, cwd } = await setUp();
  write({ '::a,line=9%.yaml': 'org_id: pay\nvisibility: "%0A##[x]"\n' });
  const { code, stderr } = await cli(['ci', 'github', '::a,line=9%.yaml'], { GITHUB_WORKSPACE: `${cwd}/..` });
  expect(code).toBe(1);
  expect(stderr.match(/^\s*::.*/gm)).toEqual([
    expect.stringMatching(/^::error file=team\/%3A%3Aa%2Cline=9%25\.yaml,line=2,col=\d+,title=\w+::/),
  ]);
  expect(stderr).not.toContain('##[');
});

it("keeps a huge diff within GitHub's limit", async () => {
  const changes = Array.from({ length: 10_000 }, () => ({ type: 'added', summary: '語'.repeat(100) }));
  const { cli, read } = await setUp(changes);
  await cli('ci github');
  expect(Buffer.byteLength(read('summary.md'))).toBeLessThan(2 ** 20);
  expect(read('summary.md')).toMatch(/in the job's log\.\n```\n$/);
});

it("annotates a fault in an entry's file on that file", async () => {
  const { cli, write, cwd } = await setUp();
  write({ 'library.yaml': 'org_id: pay\nskills: [{ name: a, source: a }]', 'a/SKILL.md': '---\nname: [\n---\n' });
  const { stderr } = await cli('ci github', { GITHUB_WORKSPACE: `${cwd}/..` });
  expect(stderr).toMatch(/^::error file=team\/a\/SKILL\.md,line=[23],/m);
});
