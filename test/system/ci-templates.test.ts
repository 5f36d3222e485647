import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ACTION, COMPONENT, runAction, runComponent } from '../support/ci-templates.js';
import { recordingServer, workspace } from '../support/cli.js';
import { type Desk, startDesk } from '../support/desk.js';
import { type Issuer, startIssuer } from '../support/issuer.js';
import { GITHUB, GITLAB } from '../support/workloads.js';

type Inputs = Record<string, string>;
type Kind = 'merge' | 'proposal' | 'fork';

let desk: Desk;
let issuer: Issuer;
let domains = 0;
beforeAll(async () => {
  [desk, issuer] = await Promise.all([startDesk(), startIssuer()]);
});
afterAll(() => Promise.all([desk.stop(), issuer.stop()]));

/** A checkout whose domain trusts it. */
async function repository(rule: object) {
  const orgId = `team-${++domains}`;
  await desk.admin('PUT', `/v1/domains/${orgId}`, { json: { hosts: [`a.${orgId}.test`, `b.${orgId}.test`] } });
  await desk.admin('POST', `/v1/domains/${orgId}/publishers`, { json: { ...rule, issuer: issuer.url } });
  const folder = workspace();
  const manifest = (skills: string) => `org_id: ${orgId}\nlibrary:\n  skills: [${skills}]\n`;
  folder.git(['init']);
  const head = folder.commit({ 'library.yaml': manifest('refund') });
  const revisions = async () => (await desk.admin('GET', `/v1/domains/${orgId}/revisions`)).json.revisions;
  return { ...folder, orgId, head, manifest, revisions, temp: dirname(folder.cwd) };
}

async function onGitHub() {
  const repo = await repository(GITHUB.rule);
  async function run(kind: Kind, inputs: Inputs = {}, more: Inputs = {}) {
    const claims =
      kind === 'merge' ? GITHUB.claims : { ...GITHUB.claims, event_name: 'pull_request', ref: 'refs/pull/1/merge' };
    const endpoint = await recordingServer((response, { url, headers }) => {
      if (headers.authorization !== 'Bearer request-secret') return response.writeHead(401).end();
      const aud = new URL(url, endpoint.url).searchParams.get('audience');
      return void issuer.sign({ ...claims, aud }).then((value) => response.end(JSON.stringify({ value })));
    });
    const pull_request = kind === 'merge' ? undefined : { head: { repo: { id: kind === 'fork' ? 99 : 42 } } };
    const event = JSON.stringify({ repository: { id: 42, default_branch: 'main' }, pull_request });
    repo.write({ '../event.json': event, '../summary.md': '' });
    const env = {
      ...repo.env,
      RUNNER_TEMP: repo.temp,
      GITHUB_ACTIONS: 'true',
      GITHUB_WORKSPACE: repo.cwd,
      GITHUB_REF: claims.ref,
      GITHUB_EVENT_NAME: claims.event_name,
      GITHUB_EVENT_PATH: join(repo.temp, 'event.json'),
      GITHUB_STEP_SUMMARY: join(repo.temp, 'summary.md'),
      ...(kind !== 'fork' && {
        ACTIONS_ID_TOKEN_REQUEST_URL: `${endpoint.url}/?api-version=2.0`,
        ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'request-secret',
      }),
      ...more,
    };
    return runAction({ url: desk.url, ...inputs }, { cwd: repo.cwd, env });
  }
  const annotations = (log: string) =>
    [...log.matchAll(/^::error file=(.*?),line=(\d+),/gm)].map(([, file, line]) => `${file}:${line}`);
  return { ...repo, run, annotations, summary: () => repo.read('../summary.md') };
}

async function onGitLab() {
  const repo = await repository(GITLAB.rule);
  function run(kind: Kind, inputs: Inputs = {}, more: Inputs = {}) {
    const source = kind === 'merge' ? 'push' : 'merge_request_event';
    const claims = { ...GITLAB.claims, pipeline_source: source, project_id: kind === 'fork' ? '99' : '42' };
    const env = {
      ...repo.env,
      TMPDIR: repo.temp,
      CI_PROJECT_DIR: repo.cwd,
      CI_PROJECT_ID: claims.project_id,
      CI_PIPELINE_SOURCE: source,
      CI_DEFAULT_BRANCH: 'main',
      ...(kind === 'merge' ? { CI_COMMIT_BRANCH: 'main' } : { CI_MERGE_REQUEST_PROJECT_ID: '42' }),
      ...more,
    };
    return runComponent({ url: desk.url, ...inputs }, { cwd: repo.cwd, env }, (aud) => issuer.sign({ ...claims, aud }));
  }
  const { paths, reports } = COMPONENT.job.artifacts;
  const annotations = () =>
    JSON.parse(repo.read(reports.codequality)).map(({ location }: any) => `${location.path}:${location.lines.begin}`);
  return { ...repo, run, annotations, summary: () => repo.read(paths[0]) };
}

describe.each([
  ['the GitHub action', onGitHub],
  ['the GitLab component', onGitLab],
])('%s', (_name, setUp) => {
  it('publishes on merge, and only diffs a proposal', async () => {
    const { run, write, manifest, summary, revisions, head, orgId } = await setUp();
    const hosts = `a.${orgId}.test b.${orgId}.test`;
    const merged = await run('merge', { hosts });
    expect(merged).toMatchObject({ code: 0, log: expect.stringContaining(`Served at ${hosts.replace(' ', ', ')}.`) });
    expect(merged.log).not.toContain('eyJ');

    write({ 'library.yaml': manifest('charge') });
    expect(await run('proposal', { hosts, mode: 'publish' })).toMatchObject({ code: 0 });
    expect(summary()).toContain('- skill:refund was removed (breaking)\n+ skill:charge was added');
    expect(await run('proposal', { hosts, 'fail-on-breaking': 'true' })).toMatchObject({ code: 1 });
    expect(await revisions()).toMatchObject([{ revision: 1, commit: head }]);
  });

  it("validates a fork's proposal, and puts faults on their lines", async () => {
    const { run, write, orgId, summary, annotations } = await setUp();
    expect(await run('fork')).toMatchObject({ code: 0, log: expect.stringContaining('only validated') });
    write({ 'teams/a.yaml': `org_id: ${orgId}\n\nvisibility: everyone\n` });
    const { code, log } = await run('fork', { file: './teams/a.yaml' });
    expect([code, annotations(log)]).toEqual([1, ['teams/a.yaml:3']]);
    expect(summary()).toContain('teams/a.yaml:3:');
  });

  it("fetches sources with the job's token when asked to, and can leave files out", async () => {
    const { run, write, orgId } = await setUp();
    const forge = await recordingServer((response) => response.writeHead(401, { 'www-authenticate': 'Basic' }).end());
    const job = { GITHUB_SERVER_URL: forge.url, CI_SERVER_URL: forge.url, CI_JOB_TOKEN: 'job-secret' };
    const listing = (source: string) => `org_id: ${orgId}\nskills: [{ name: a, source: '${source}' }]\n`;
    write({ 'library.yaml': listing(`${forge.url}/acme/kit.git//a`) });
    const { code, log } = await run('fork', { 'fetch-sources': 'true', 'git-token': 'job-secret' }, job);
    expect([code, log.includes('job-secret')]).toEqual([1, false]);
    expect(atob(forge.requests.at(-1)!.headers.authorization!.replace('Basic ', ''))).toMatch(/:job-secret$/);

    write({ 'library.yaml': listing('./gone/SKILL.md') });
    expect(await run('fork', { files: 'false' })).toMatchObject({ code: 0 });
  });

  it('takes inputs as text', async () => {
    const { run, write, manifest, cwd } = await setUp();
    const text = `-x "'; touch ran; $(touch ran) *`;
    write({ [text]: manifest('odd') });
    expect(await run('proposal', { file: text })).toMatchObject({ code: 0, log: expect.stringContaining('skill:odd') });
    expect(await run('proposal', { 'org-id': text, hosts: text, visibility: text })).toMatchObject({ code: 2 });
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
  });

  it('runs only a client that has the right checksum', async () => {
    const { run } = await setUp();
    const line = await (await fetch(`${desk.url}/downloads/frontdesk.mjs.sha256`)).text();
    const refused = { code: 1, log: expect.stringMatching(/^error: The client's checksum is \w{64}, not the .*\n$/) };
    expect(await run('proposal', { sha256: line.slice(0, 64) })).toMatchObject({ code: 0 });
    expect(await run('proposal', { sha256: '0'.repeat(64) })).toMatchObject(refused);
    const altered = await recordingServer((response, { url }) =>
      response.end(url.endsWith('.sha256') ? line : 'console.log("ran")'),
    );
    expect(await run('proposal', { url: altered.url })).toMatchObject(refused);
  });
});

it('tells a GitHub job that it lacks id-token: write', async () => {
  const { run, summary } = await onGitHub();
  for (const kind of ['merge', 'proposal'] as const) {
    const result = await run(kind, {}, { ACTIONS_ID_TOKEN_REQUEST_URL: '' });
    expect(result).toMatchObject({ code: 1, log: expect.stringContaining('id-token: write') });
    expect(summary()).toContain('id-token: write');
  }
});

it('interpolates nothing into a script', () => {
  const scripts = [...ACTION.runs.steps.map(({ run }: { run: string }) => run), ...COMPONENT.job.script];
  expect(scripts.join('\n')).not.toMatch(/\$\{\{|\$\[\[/);
});
