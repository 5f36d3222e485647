import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';

const jwt = (claims: object) => `e30.${Buffer.from(JSON.stringify(claims)).toString('base64url')}.c2ln`;

async function setUp() {
  const registry = await recordingServer(() => ({ domains: [], org_id: 'pay' }));
  const github = await recordingServer(() => ({ value: 'from-github' }));
  const env = {
    FRONTDESK_URL: `${registry.url}/`,
    GITHUB_ACTIONS: 'true',
    ACTIONS_ID_TOKEN_REQUEST_URL: `${github.url}/token?api-version=2.0`,
    ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'request-secret',
  };
  const sent = () => registry.requests.map(({ headers }) => headers.authorization?.replace('Bearer ', ''));
  return { ...workspace({}, env), registry, github, sent };
}

it("asks GitHub for a token with the registry's URL as its audience", async () => {
  const { cli, registry, github, sent } = await setUp();
  await cli('domain list');
  await cli('discover pay', { env: { FRONTDESK_AUDIENCE: 'api://desk&x' } });
  expect(github.requests).toMatchObject([
    {
      url: `/token?api-version=2.0&audience=${encodeURIComponent(registry.url)}`,
      headers: { authorization: 'Bearer request-secret' },
    },
    { url: '/token?api-version=2.0&audience=api%3A%2F%2Fdesk%26x' },
  ]);
  expect(sent()).toEqual(['from-github', 'from-github']);
});

it('prefers an explicit token, and reads a token file anew', async () => {
  const { cli, write, registry, github, sent } = await setUp();
  const [gitlab, first, second] = ['a', 'b', 'c'].map((sub) => jwt({ sub, aud: [registry.url] }));
  await cli('domain list', { env: { FRONTDESK_TOKEN: 'explicit', FRONTDESK_ID_TOKEN: gitlab } });
  await cli('domain list', { env: { FRONTDESK_ID_TOKEN: gitlab } });
  for (const token of [first, second]) {
    write({ token: `${token}\n` });
    await cli('domain list', { env: { FRONTDESK_TOKEN_FILE: 'token' } });
  }
  expect(sent()).toEqual(['explicit', gitlab, first, second]);
  expect(github.requests).toEqual([]);
});

it('uses a job token only for a registry that was named', async () => {
  const { cli, registry, github, sent } = await setUp();
  await cli('domain list', { env: { FRONTDESK_URL: '', PORT: registry.port } });
  await cli(`discover ${registry.url} --direct`);
  await cli('discover pay --anonymous');
  expect(sent()).toEqual([undefined, undefined, undefined]);
  expect(github.requests).toEqual([]);
});

it.each([
  [jwt({ aud: ['https://cluster.example'] }), 'is meant for https://cluster.example'],
  [jwt({ sub: 'legacy' }), 'no audience'],
  ['hunter2', 'is not a JWT'],
])('neither sends nor prints the token %s', async (token, reason) => {
  const { cli, write, sent } = await setUp();
  write({ token });
  for (const env of [{ FRONTDESK_TOKEN_FILE: 'token' }, { FRONTDESK_ID_TOKEN: token }]) {
    const { code, stderr } = await cli('domain list', { env });
    expect([code, stderr]).toEqual([1, expect.stringContaining(reason)]);
    expect(stderr).not.toContain(token);
  }
  expect(sent()).toEqual([]);
});

it('does not go on anonymously when the token cannot be had', async () => {
  const { cli, sent } = await setUp();
  const refusing = await recordingServer((response) => response.writeHead(403).end('no'));
  for (const env of [{ FRONTDESK_TOKEN_FILE: 'missing' }, { ACTIONS_ID_TOKEN_REQUEST_URL: refusing.url }]) {
    expect((await cli('domain list --json', { env })).json().code).toBe('job_token_unavailable');
  }
  expect(sent()).toEqual([]);
});
