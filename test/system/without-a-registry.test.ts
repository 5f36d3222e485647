import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { LocalServer } from '../../apps/cli/src/server/demo/local-server.js';
import { BIN, recordingServer, workspace } from '../support/cli.js';
import { type Desk, startDesk } from '../support/desk.js';

const ECHO = { name: 'echo', description: 'Repeat a sentence.' };

let desk: Desk;
let team: LocalServer;

beforeAll(async () => {
  const tools = [{ ...ECHO, inputSchema: { type: 'object' as const }, answer: (args: any) => String(args.text) }];
  [desk, team] = await Promise.all([startDesk(), LocalServer.open({ name: 'voice', declared: '', tools })]);
  const mcp_servers = { voice: { endpoint: team.url, tools: [ECHO] } };
  await desk.publish('talk', { host: 'talk.test', visibility: 'public', mcp_servers });
});
afterAll(() => Promise.all([desk.stop(), team.stop()]));

it.each(['ard.json', 'mcp.json'])("discovers a server in a registry's own %s", async (name) => {
  const { stdout } = await workspace().cli(`discover ${desk.url}/domains/talk/.well-known/${name}`);
  expect(stdout).toContain(`${team.url}  (on another origin)`);
});

it('verifies what a registry signs, by host, by org id and by address', async () => {
  const { cli } = workspace();
  for (const target of [`talk.test --url ${desk.url}`, `talk --url ${desk.url}`, `${desk.url}/domains/talk`]) {
    expect(await cli(`discover ${target} --verify`)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Verified: the document of talk'),
    });
  }
});

it('searches and calls over stdio from the hosts alone', async () => {
  const site = await recordingServer((response, { url }) =>
    url === '/.well-known/mcp.json'
      ? { mcpServers: { weather: { url: '/mcp', description: 'Forecasts of rain.' } } }
      : response.writeHead(404).end(),
  );
  const unused = await recordingServer(() => ({}));
  const { cwd } = workspace();
  const env = { HOME: cwd, FRONTDESK_URL: unused.url, FRONTDESK_TOKEN: 'for-the-registry' };
  const args = [BIN, 'mcp', '--host', desk.url, '--from', site.url];
  const client: any = new Client({ name: 'test', version: '1' });
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd, env, stderr: 'ignore' }));
  onTestFinished(() => client.close());
  const use = async (name: string, input: object) =>
    (await client.callTool({ name, arguments: input })).content[0].text;

  const id = 'tool:talk/voice/echo';
  expect(await use('search', { query: 'repeat a sentence' })).toContain(id);
  expect(await use('search', { query: 'rain' })).toContain('/weather');
  expect(await use('list_domains', {})).toContain('talk');
  expect(await use('get_domain', { org_id: 'talk' })).toContain(team.url);
  expect(await use('get_capability', { id })).toContain(ECHO.description);
  expect(await use('call_tool', { id, arguments: { text: 'hello' } })).toContain('"talk/voice">hello</team-data>');
  expect(await use('call_tool', { id: 'talk/voice/gone' })).toContain('None of the hosts lists');
  expect([unused.requests, site.requests.filter(({ headers }) => headers.authorization)]).toEqual([[], []]);
});
