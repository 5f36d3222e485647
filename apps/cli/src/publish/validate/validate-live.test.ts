import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { createAuthority } from '../../../../../test/support/certificates.js';
import { workspace } from '../../../../../test/support/cli.js';
import { mcpTool, startMcpServer } from '../../../../../test/support/mcp-server.js';

async function started(tools?: ReturnType<typeof mcpTool>[]) {
  const server = await startMcpServer(tools);
  onTestFinished(() => server.stop());
  return server;
}

const team = (servers: object, env = {}) =>
  workspace({ 'library.yaml': JSON.stringify({ mcp_servers: servers }) }, env);
const typesIn = ({ servers }: any) =>
  servers.map(({ findings }: any) => findings.map(({ severity, type }: any) => `${severity} ${type}`));

it('passes with warnings for an undeclared tool and a server that wants a credential', async () => {
  const [open, locked] = [await started([mcpTool('plan'), mcpTool('extra')]), await started()];
  locked.refuseWith = () => 401;
  const { cli } = team({ a: { endpoint: open.url, tools: ['plan'] }, b: { endpoint: locked.url, tools: ['x'] } });
  await cli('validate');
  expect(open.listings).toBe(0);
  const result = await cli('validate --live --json');
  expect([result.code, result.json().ok]).toEqual([0, true]);
  expect(typesIn(result.json())).toEqual([['warning tool_undeclared'], ['warning credentials_needed']]);
});

it('fails on drift, a stopped server and a fallback in use', async () => {
  const inputSchema = { type: 'object', properties: { id: { type: 'string' } }, required: ['id'] };
  const [live, stopped] = [await started([mcpTool('plan', { inputSchema })]), await started()];
  await stopped.stop();
  const tools = ['gone', { name: 'plan', input_schema: { type: 'object' } }];
  const { cli } = team({
    a: { endpoint: live.url, auth_required: ['oauth2'], tools },
    b: { endpoint: stopped.url },
    c: { endpoint: stopped.url, fallback_endpoints: [live.url] },
  });
  const result = await cli('validate --live --json');
  expect([result.code, result.json().ok]).toEqual([1, false]);
  expect(typesIn(result.json())).toEqual([
    ['error auth_not_enforced', 'error tool_missing', 'error input_incompatible'],
    ['error unreachable'],
    ['error fallback_in_use'],
  ]);
  expect((await cli('validate --live')).stdout).toContain('  error: tool_missing gone: ');
});

it("sends a credential only to its origin, and the registry's token nowhere", async () => {
  const [ours, other] = [await started(), await started()];
  const seen = { ours: new Set(), other: new Set() };
  ours.refuseWith = ({ authorization }) => (seen.ours.add(authorization), authorization === 'Bearer s3' ? 0 : 401);
  other.refuseWith = ({ authorization }) => (seen.other.add(authorization), 401);
  const env = { MCP_TOKEN: 's3', WRONG: 'no', FRONTDESK_TOKEN: 'registry', COPY: 'registry' };
  const { cli } = team({ ours: { endpoint: ours.url }, other: { endpoint: other.url } }, env);
  const { origin } = new URL(ours.url);

  const result = await cli(`validate --live --json --credential ${origin}=MCP_TOKEN`);
  expect(result.json().servers).toMatchObject([{ tool_count: 1 }, { status_reason: 'credentials_needed' }]);
  expect(seen).toEqual({ ours: new Set([undefined, 'Bearer s3']), other: new Set([undefined]) });
  expect((await cli(`validate --live --credential ${origin}=WRONG`)).code).toBe(1);
  for (const bad of [`${origin}=FRONTDESK_TOKEN`, `${origin}=COPY`, `${origin}=UNSET`, `${ours.url}=MCP_TOKEN`, 's3']) {
    const refused = await cli(`validate --live --credential ${bad}`);
    expect(refused).toMatchObject({ code: 2, stderr: expect.not.stringContaining('s3') });
  }
  expect((await cli(`validate --credential ${origin}=MCP_TOKEN`)).code).toBe(2);
});

it('trusts a private CA only when it is named', async () => {
  const authority = await createAuthority();
  const { cert, key } = await authority.issue({ names: ['127.0.0.1'] });
  const server = createServer({ cert, key }, (_request, response) => response.writeHead(401).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { cli } = team({ a: { endpoint: `https://127.0.0.1:${(server.address() as AddressInfo).port}/mcp` } });
  expect((await cli('validate --live')).code).toBe(1);
  expect((await cli(['validate', '--live', '--ca-file', authority.certFile])).code).toBe(0);
  expect((await cli('validate --live --ca-file library.yaml')).code).toBe(2);
});

it('works in the single-file client', async () => {
  const { cwd, env, write } = team({ a: { endpoint: (await started()).url } });
  write({ 'frontdesk.mjs': readFileSync(new URL('../../../../../dist/downloads/frontdesk.mjs', import.meta.url)) });
  const { stdout } = await promisify(execFile)(process.execPath, ['frontdesk.mjs', 'validate', '--live'], { cwd, env });
  expect(stdout).toContain('a is up, with 1 tool.');
});
