import { describe, expect, it } from 'vitest';
import { FrontdeskClient } from '#client';
import { HAS_GIT, workspace } from '../../support/cli.js';
import { deskForTest, sharedDesk, startDesk } from '../../support/desk.js';

const desk = await sharedDesk();

/** Each test has domains of its own in the shared registry. */
function team(orgId: string, skills: string) {
  const file = (list: string) => ({
    'library.yaml': `org_id: ${orgId}\nhosts: [${orgId}.test]\nvisibility: public\nlibrary:\n  skills: [${list}]\n`,
  });
  const folder = workspace(file(skills), { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken });
  const live = async () => (await desk.document(orgId)).json.skills.map(({ name }: { name: string }) => name);
  return { ...folder, file, live, offer: (list: string) => folder.write(file(list)) };
}

describe('publishing', () => {
  it('publishes, compares, lists and rolls back', async () => {
    const { cli, offer, live } = team('cycle', 'a, b');
    expect((await cli('diff')).stdout).toContain('from nothing published, 0 breaking.');
    expect((await cli('publish')).stdout).toContain('Published cycle revision 1.\nServed at cycle.test.');
    expect((await cli('publish --json')).json()).toMatchObject({ revision: 1, created: false });
    expect((await cli('diff --fail-on-breaking')).stdout).toBe('No changes from revision 1.\n');

    offer('a, c');
    const changes = '- skill:b was removed (breaking)\n+ skill:c was added\n';
    expect(await cli('diff')).toMatchObject({ code: 0, stdout: `${changes}2 changes from revision 1, 1 breaking.\n` });
    await cli('publish --commit build-2');
    expect((await cli('diff --org-id cycle --from 1 --to 2')).stdout).toContain(changes);

    expect((await cli('rollback cycle 1 --if-match 1')).code).toBe(1);
    expect((await cli('rollback cycle 1')).stdout).toContain('revision 3');
    expect(await live()).toEqual(['a', 'b']);
    expect((await cli('history cycle')).stdout).toMatch(/\n3 .* rollback to 1\n2 .* build-2\n1 /);
    expect((await cli('history cycle --limit 1 --json')).json().revisions).toMatchObject([{ revision: 3 }]);
  });

  it('uploads only the files that the registry lacks', async () => {
    const { cli, offer, write } = team('filed', '');
    const skill = (description: string) => `---\nname: a\ndescription: ${description}\n---\nSteps.\n`;
    write({ 'a/SKILL.md': skill('First.'), 'a/logo.png': Buffer.from([0x89, 0, 0xff]), 'a/notes.md': 'Notes.' });
    offer('{ name: a, source: a }');
    expect((await cli('diff --json')).json().files).toEqual({ total: 3, uploaded: 3 });
    expect((await cli('publish')).stderr).toContain('Uploaded 3 of 3 files.');
    expect((await cli('publish --json')).json()).toMatchObject({ created: false, files: { total: 3, uploaded: 0 } });

    write({ 'a/SKILL.md': skill('Second.') });
    expect((await cli('publish --json')).json()).toMatchObject({ revision: 2, files: { total: 3, uploaded: 1 } });
    expect((await desk.document('filed')).json.skills[0].description).toBe('Second.');
  });

  it('keeps the live revision when a guard refuses', async () => {
    const { cli, offer, live } = team('guards', 'a, b');
    await cli('publish --if-match 0');
    offer('a');
    const diff = await cli('diff --fail-on-breaking --json');
    expect([diff.code, diff.json().breaking]).toEqual([1, true]);
    for (const [flags, code] of [
      ['--fail-on-breaking', 'breaking_change'],
      ['--if-match 0', 'revision_mismatch'],
      ['--token wrong', 'invalid_token'],
    ]) {
      const result = await cli(`publish --json ${flags}`);
      expect([result.code, result.json().code]).toEqual([1, code]);
    }
    expect(await live()).toEqual(['a', 'b']);
  });

  it("places the registry's warnings in the file, and prints each warning once", async () => {
    const { cli } = team(
      'warned',
      "\n    { name: a, requires: ['skill:gone'] },\n    { name: b, requires: ['skill:nobody/x'] }",
    );
    for (const command of ['diff', 'publish']) {
      const result = await cli(`${command} --json`);
      expect(result.stderr.match(/^library\.yaml:\d+/gm)).toEqual(['library.yaml:6', 'library.yaml:7']);
      expect(result.json().warnings).toMatchObject([{ line: 6 }, { line: 7, code: 'requires_unresolved_foreign' }]);
    }
  });

  it('strands another domain only with --allow-breaking', async () => {
    const { cli, offer } = team('needed', 'base');
    await cli('publish');
    await team('needy', "{ name: top, requires: ['skill:needed/base'] }").cli('publish');
    offer('other');
    for (const line of ['publish', 'domain retire needed']) {
      const { code, stderr } = await cli(line);
      expect([code, stderr]).toEqual([1, expect.stringMatching(/skill:top of needy[^]*--allow-breaking/)]);
    }
    expect((await cli('publish --allow-breaking')).code).toBe(0);
  });

  it.skipIf(!HAS_GIT)('keeps an older commit of the same second from overwriting a newer one', async () => {
    const { cli, git, commit, file, live } = team('raced', 'old');
    git(['init']);
    const older = commit({});
    commit(file('new'));
    await cli('publish');
    git(['checkout', older]);
    expect(await cli('publish')).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
    expect(await live()).toEqual(['new']);
    await cli('publish --force');
    expect(await live()).toEqual(['old']);
  });

  it("writes a static site with the registry's bytes, but for the revision", async () => {
    const { cli, read } = team('static', 'café, { name: hidden, visibility: internal }');
    await cli('publish');
    await cli('compile --out site');
    const served = (await desk.document('static')).text;
    expect(read('site/.well-known/agent-capabilities.json')).toBe(served.replace(',"revision":1', ''));
  });

  it('exits with 3 once the registry has stopped', async () => {
    const stopped = await startDesk();
    await stopped.stop();
    expect((await team('late', 'a').cli(`publish --url ${stopped.url}`)).code).toBe(3);
  });
});

describe('administration', () => {
  it('takes a team from its first grant to retirement', async () => {
    const { cli } = team('fresh', 'a');
    expect((await cli('domain create fresh --host old.test')).stdout).toMatch(/Granted hosts +old\.test/);
    const { stdout } = await cli('token create fresh-ci --scope publish:fresh');
    expect(stdout).toMatch(/^\S+\n$/);
    const asTeam = { env: { FRONTDESK_TOKEN: stdout } };

    expect((await cli('publish --json', asTeam)).json().code).toBe('host_not_granted');
    await cli('domain grant fresh FRESH.test');
    expect((await cli('domain revoke fresh old.test --json')).json().granted_hosts).toEqual(['fresh.test']);
    expect((await cli('publish', asTeam)).code).toBe(0);
    expect((await cli('domain show fresh')).stdout).toMatch(/^skill:a +public$/m);
    expect((await cli('domain list')).stdout).toMatch(/^fresh +1 +fresh\.test$/m);
    expect((await cli('domain retire fresh --json', asTeam)).json().code).toBe('insufficient_scope');
    await cli('domain retire fresh');
    expect((await desk.document('fresh')).status).toBe(404);
  });

  it('issues, lists and revokes tokens', async () => {
    const { cli } = team('tokens', 'a');
    const before = Date.now();
    const issued = (await cli('token create --name audit --scope a,b --scope c --group g --expires 12h --json')).json();
    expect(issued).toMatchObject({ name: 'audit', scopes: ['a', 'b', 'c'], groups: ['g'] });
    const start = Date.parse(issued.expires_at) - 12 * 3_600_000;
    expect(before <= start && start <= Date.now()).toBe(true);
    expect((await cli('token create lasting --expires never --json')).json()).not.toHaveProperty('expires_at');

    await cli(`token revoke ${issued.id}`);
    const { stdout } = await cli('token list');
    expect(stdout).toMatch(/audit .* revoked .*\n.*lasting .* never expires/);
    expect((await cli(`domain list --token ${issued.token}`)).code).toBe(1);
  });

  it('walks past the first page of a list', async () => {
    const own = await deskForTest();
    const fetch: typeof globalThis.fetch = (url, init) =>
      globalThis.fetch(String(url).replace('limit=1000', 'limit=2'), init);
    const client = new FrontdeskClient({ url: own.url, token: own.adminToken, fetch });
    for (const name of 'abcde') await client.revisions.publish('paged', { body: `library: { skills: [${name}] }` });
    const numbers = [];
    for await (const { revision } of client.revisions.all('paged')) numbers.push(revision);
    expect(numbers).toEqual([5, 4, 3, 2, 1]);
    expect((await client.revisions.get('paged', 2)).manifest.entries).toMatchObject([{ name: 'b' }]);
    expect(await client.manifestSchema.get()).toHaveProperty('properties.org_id');
  });
});

describe('discover', () => {
  it('reads by host and by org id, with and without a token', async () => {
    const { cli } = team('found', 'open, { name: staff, visibility: internal }');
    await cli('publish');
    expect((await cli('discover found.test')).stdout).toContain('skills:\n  open\n  staff\n');
    expect((await cli('discover found --anonymous --json')).json()).toEqual((await desk.document('found')).json);
    expect((await cli(`discover ${desk.url}`)).stdout).toMatch(/^found +found\.test$/m);
    const missing = await cli('discover nobody.test --json');
    expect([missing.code, missing.json().code]).toEqual([1, 'domain_not_found']);
    for (const id of ['found/open', 'skill:found/open'])
      expect((await cli(`discover ${id}`)).stderr).toContain('run "frontdesk discover found"');
  });
});
