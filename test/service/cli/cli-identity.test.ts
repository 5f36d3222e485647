import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createAuthority } from '../../support/certificates.js';
import { workspace } from '../../support/cli.js';
import { configured } from '../../support/config.js';
import { deskForTest, sharedDesk, startDesk } from '../../support/desk.js';
import { startIssuer } from '../../support/issuer.js';
import { KUBERNETES } from '../../support/workloads.js';

const desk = await sharedDesk();

const asAdmin = (files = {}) => workspace(files, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken });

describe('trusted publishers', () => {
  it('adds, lists and removes rules', async () => {
    const { cli } = asAdmin();
    await cli('domain create rules');
    const github = await cli('domain trust github rules acme/rules --repository-id 42 --owner-id 7 --ref main --json');
    expect(github.json().rule).toMatchObject({ repository_id: '42', owner_id: '7', ref: 'refs/heads/main' });
    await cli('domain trust gitlab rules acme/rules --project-id 9 --ref refs/tags/v* --environment prod');
    expect((await cli('domain trust list rules')).stdout).toMatch(/id 42 under 7 .*\n.*refs\/tags\/v\* in prod/);
    expect((await cli(`domain trust remove rules ${github.json().id}`)).code).toBe(0);
    expect((await cli('domain trust list rules --json')).json().publishers).toHaveLength(1);
    expect((await cli('domain trust github rules acme/rules --repository-id acme/rules --ref main')).code).toBe(2);
  });

  it('lets a pod publish with its projected token, and shows why and what it did', async () => {
    const issuer = await startIssuer();
    onTestFinished(() => issuer.stop());
    const token = await issuer.sign({ ...KUBERNETES.claims, aud: [desk.url] });
    const { cli } = asAdmin({ 'library.yaml': 'org_id: pod\n', token });
    const env = { FRONTDESK_TOKEN: '', FRONTDESK_TOKEN_FILE: 'token' };
    await cli('domain create pod');
    await cli(`domain trust kubernetes pod billing/publisher --uid uid-1 --issuer ${issuer.url}`);

    expect((await cli('whoami', { env })).stdout).toMatch(
      /scope +publish:pod +trusted publisher .* billing\/publisher/,
    );
    expect((await cli('publish', { env })).stdout).toContain('Published pod revision 1.');
    expect((await cli('domain retire pod', { env })).code).toBe(1);
    expect((await cli('audit pod', { env })).stdout).toMatch(
      /refused +insufficient_scope\n.*domain\.publish +pod +done/,
    );
    expect((await cli('audit --json', { env })).json().code).toBe('insufficient_scope');
    const newest = await cli('audit --outcome done --limit 1 --json');
    expect(newest.json().events).toMatchObject([{ action: 'domain.publish' }]);
    expect(newest.stderr).toContain('--limit');
  });
});

it('says in whoami that the issuer left the groups out', async () => {
  const issuer = await startIssuer();
  const registry = await startDesk(configured({ issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }] }));
  onTestFinished(async () => void (await Promise.all([registry.stop(), issuer.stop()])));
  for (const scope of ['', 'catalog:read']) {
    const token = await issuer.sign({ scope, _claim_names: { groups: 'src1' } });
    const { cli } = workspace({}, { FRONTDESK_URL: registry.url, FRONTDESK_TOKEN: token });
    expect((await cli('whoami')).stdout).toContain('groups claim was left out by the issuer');
  }
});

it('shows a client certificate to a domain that demands one', async () => {
  const authority = await createAuthority();
  const server = await authority.issue({ names: ['127.0.0.1'] });
  const client = await authority.issue({ names: ['spiffe://corp/ci'] });
  const tls = { cert_file: server.certFile, key_file: server.keyFile, client_ca_file: authority.certFile };
  const grants = [{ san: 'spiffe://corp/ci', scopes: ['catalog:read'] }];
  const secure = await deskForTest(configured({ tls: { ...tls, client_auth: 'optional' }, grants }));
  const { cli } = workspace(
    { 'library.yaml': 'org_id: vault\nlibrary: { skills: [seal] }\n' },
    { FRONTDESK_URL: secure.url, FRONTDESK_TOKEN: secure.adminToken, FRONTDESK_CA_FILE: authority.certFile },
  );
  const env = { FRONTDESK_CERT_FILE: client.certFile, FRONTDESK_KEY_FILE: client.keyFile };

  const distrusting = await cli('whoami', { env: { FRONTDESK_CA_FILE: '' } });
  expect(distrusting).toMatchObject({ code: 3, stderr: expect.stringContaining('FRONTDESK_CA_FILE') });
  expect((await cli('publish')).code).toBe(0);
  expect((await cli('discover vault', { env: { ...env, FRONTDESK_TOKEN: '' } })).stdout).toContain('seal');
  expect((await cli('discover vault --anonymous', { env })).code).toBe(1);

  expect((await cli('domain set vault --require-certificate', { env })).stdout).toContain('both a client certificate');
  expect(await cli('publish')).toMatchObject({ code: 1, stderr: expect.stringContaining('FRONTDESK_CERT_FILE') });
  expect((await cli('publish', { env })).code).toBe(0);
  await cli('domain set vault --no-require-certificate', { env });
  expect((await cli('domain retire vault')).code).toBe(0);
  expect((await cli('domain set vault')).code).toBe(2);

  for (const key of ['', 'missing.pem', server.keyFile, client.certFile, client.key]) {
    const result = await cli('whoami', { env: { ...env, FRONTDESK_KEY_FILE: key } });
    expect(result).toMatchObject({ code: 2, stderr: expect.not.stringContaining('BEGIN') });
  }
});

it('serves a client that matches its checksum, needs only Node and holds no server', async () => {
  const response = await fetch(`${desk.url}/downloads/frontdesk.mjs`);
  const text = await response.text();
  const checksum = await (await fetch(`${desk.url}/downloads/frontdesk.mjs.sha256`)).text();
  expect(checksum).toBe(`${createHash('sha256').update(text).digest('hex')}  frontdesk.mjs\n`);
  expect(text).not.toMatch(/@nestjs|@prisma|apps\/registry/);
  const headers = { 'if-none-match': response.headers.get('etag')! };
  expect((await fetch(response.url, { headers })).status).toBe(304);

  const { cwd, env } = asAdmin({ 'frontdesk.mjs': text, 'library.yaml': 'org_id: single\n' });
  const run = (word: string) => promisify(execFile)(process.execPath, ['frontdesk.mjs', word], { cwd, env });
  expect((await run('publish')).stdout).toContain('Published single revision 1.');
  await expect(run('serve')).rejects.toMatchObject({ code: 2 });
});
