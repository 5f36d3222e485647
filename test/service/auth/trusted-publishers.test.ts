import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Desk, sharedDesk } from '../../support/desk.js';
import { type Issuer, startIssuer } from '../../support/issuer.js';
import { offering } from '../../support/manifests.js';
import { GITHUB, GITLAB, KUBERNETES } from '../../support/workloads.js';

let desk: Desk;
let issuer: Issuer;
let domains = 0;
beforeAll(async () => void ([desk, issuer] = await Promise.all([sharedDesk(), startIssuer()])));
afterAll(() => issuer.stop());

async function domainTrusting(rule: object) {
  const orgId = `team-${++domains}`;
  await desk.admin('PUT', `/v1/domains/${orgId}`);
  const added = await desk.admin('POST', `/v1/domains/${orgId}/publishers`, { json: { issuer: issuer.url, ...rule } });
  expect(added.status).toBe(201);
  return { orgId, id: added.json.id };
}

const jobToken = (claims: object) => issuer.sign({ aud: desk.url, ...claims });

async function mayDo(orgId: string, token: string) {
  const diff = await desk.call('POST', `/v1/domains/${orgId}/diff`, { token, json: offering('a') });
  const publish = await desk.publish(orgId, offering('a'), { token });
  if (publish.status < 300) return 'publish';
  return diff.status === 200 ? 'diff' : `nothing (${publish.status})`;
}

const account = (namespace: string, name: string, uid: string) => ({
  'kubernetes.io': { namespace, serviceaccount: { name, uid } },
});

it.each([
  ['a push to the ref', GITHUB, {}, 'publish'],
  ['a renamed repository', GITHUB, { repository: 'acme/invoices' }, 'publish'],
  ['a pull request', GITHUB, { event_name: 'pull_request', ref: 'refs/pull/1/merge' }, 'diff'],
  ['pull_request_target, which carries the ref', GITHUB, { event_name: 'pull_request_target' }, 'diff'],
  ['workflow_run', GITHUB, { event_name: 'workflow_run' }, 'diff'],
  ['another branch', GITHUB, { ref: 'refs/heads/main-2' }, 'diff'],
  ['a tag named like the branch', GITHUB, { ref: 'refs/tags/main' }, 'diff'],
  ['a new holder of the name', GITHUB, { repository_id: '43' }, 'nothing (403)'],
  ['a transferred repository', GITHUB, { repository_owner_id: '8' }, 'nothing (403)'],
  ['a token for another service', GITHUB, { aud: 'https://github.com/acme' }, 'nothing (401)'],
  ['scopes in a workload token', GITHUB, { repository_id: '43', scope: 'admin' }, 'nothing (403)'],
  ['a protected branch', GITLAB, {}, 'publish'],
  ['an unprotected branch', GITLAB, { ref_protected: 'false' }, 'diff'],
  ['a merge request', GITLAB, { pipeline_source: 'merge_request_event' }, 'diff'],
  ['a GitLab tag named like the branch', GITLAB, { ref_path: 'refs/tags/main' }, 'diff'],
  ['another project', GITLAB, { project_id: '43' }, 'nothing (403)'],
  ['the service account', KUBERNETES, {}, 'publish'],
  ['an account created again', KUBERNETES, account('billing', 'publisher', 'uid-2'), 'nothing (403)'],
  ['another namespace', KUBERNETES, account('other', 'publisher', 'uid-1'), 'nothing (403)'],
])('%s', async (_, { rule, claims }, differences, allowed) => {
  const { orgId } = await domainTrusting(rule);
  expect(await mayDo(orgId, await jobToken({ ...claims, ...differences }))).toBe(allowed);
});

it('pins tags by prefix, and an environment', async () => {
  const { orgId } = await domainTrusting({ ...GITHUB.rule, ref: 'refs/tags/v*', environment: 'production' });
  const release = { ...GITHUB.claims, event_name: 'release', ref: 'refs/tags/v1.2' };
  expect(await mayDo(orgId, await jobToken(release))).toBe('diff');
  expect(await mayDo(orgId, await jobToken({ ...release, environment: 'production' }))).toBe('publish');
});

it("does not take one issuer's ids for another's", async () => {
  const other = await startIssuer();
  await domainTrusting({ ...GITHUB.rule, issuer: other.url });
  const { orgId } = await domainTrusting(GITHUB.rule);
  expect(await mayDo(orgId, await other.sign({ ...GITHUB.claims, aud: desk.url }))).toBe('nothing (403)');
  await other.stop();
});

it('says why a job may only diff', async () => {
  const { orgId, id } = await domainTrusting({ ...GITHUB.rule, repository_id: 99 });
  const token = await jobToken({ ...GITHUB.claims, repository_id: '99', ref: 'refs/heads/wip' });
  expect((await desk.call('GET', '/v1/whoami', { token })).json.rules).toEqual([
    {
      rule: `trusted publisher ${id} of ${orgId}, for GitHub repository acme/billing; only refs/heads/main publishes`,
      scopes: [`diff:${orgId}`],
      groups: [],
    },
  ]);
});

it('ends a trust at once, also for a token in use, and when the domain is retired', async () => {
  const token = await jobToken(GITHUB.claims);
  const [removed, retired] = [await domainTrusting(GITHUB.rule), await domainTrusting(GITHUB.rule)];
  expect([await mayDo(removed.orgId, token), await mayDo(retired.orgId, token)]).toEqual(['publish', 'publish']);

  await desk.admin('DELETE', `/v1/domains/${removed.orgId}/publishers/${removed.id}`);
  await desk.admin('DELETE', `/v1/domains/${retired.orgId}`);
  await desk.admin('PUT', `/v1/domains/${retired.orgId}`);
  for (const { orgId } of [removed, retired]) expect(await mayDo(orgId, token)).toBe('nothing (403)');
});

it('keeps one copy of a rule that is added twice, and refuses a loose one', async () => {
  const { orgId, id } = await domainTrusting(GITHUB.rule);
  const add = (rule: object) =>
    desk.admin('POST', `/v1/domains/${orgId}/publishers`, { json: { issuer: issuer.url, ...GITHUB.rule, ...rule } });
  expect((await add({})).json.id).toBe(id);
  expect((await add({ repository_id: 'acme/billing' })).json.detail).toContain('repository_id');
  expect((await add({ ref: 'main' })).json.detail).toContain('must be a full ref');
  expect((await add({ issuer: 'http://issuer.test' })).json.detail).toContain('must be https');
});
