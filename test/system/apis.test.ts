import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { FrontdeskClient } from '#client';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { BIN, recordingServer, workspace } from '../support/cli.js';
import { ADMIN_TOKEN, type Desk, startDesk } from '../support/desk.js';
import { hosted, publishHosted } from '../support/hosted.js';

const run = promisify(execFile);
const sample = (name: string) => ({ [name]: readFileSync(packagePath('../shared/samples/openapi', name)) });
const SAMPLES = 'org_id: samples\napis: [{ name: pets, spec: a.yaml }, { name: alerts, spec: b.yaml }]';
const FILES = { 'api:pets': sample('petstore-openapi3.yaml'), 'api:alerts': sample('alertmanager-swagger2.yaml') };
const ODD = `@it's "$(touch made)" \`touch made\` \${HOME} \\ é`;

let desk: Desk;
let client: FrontdeskClient;

beforeAll(async () => {
  desk = await startDesk();
  client = new FrontdeskClient({ url: desk.url, token: ADMIN_TOKEN });
  await publishHosted(desk, SAMPLES, FILES);
});
afterAll(() => desk.stop());

const detail = async (id: string) => (await client.contents.get({ id: `operation:${id}` })).operation!;
const machine = () => workspace({}, { HOME: 'home', FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });

async function publish(orgId: string, url: string, paths: object, more: object = {}) {
  const spec = JSON.stringify({ openapi: '3.1.0', info: { version: '1' }, servers: [{ url }], paths, ...more });
  await publishHosted(desk, `org_id: ${orgId}\napis: [{ name: a, spec: a.json }]`, { 'api:a': { 'a.json': spec } });
}

it('reads both samples, and describes every operation in full with valid schemas', async () => {
  const { faults, manifest } = hosted(SAMPLES, FILES);
  const ids = manifest.entries.flatMap(({ name, content }: any) =>
    content.versions[0].operations.map(({ id }: any) => `samples/${name}/${id}`),
  );
  expect([faults, ids.length]).toEqual([[], 19 + 9]);
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  for (const id of ids) {
    const { input_schema, request_body, responses, truncated } = await detail(id);
    for (const schema of [input_schema, request_body?.schema, ...responses.map((each) => each.schema)])
      ajv.compile(schema ?? {});
    expect([id, truncated, responses.length > 0]).toEqual([id, undefined, true]);
  }
});

it('calls the samples at a server that the user names', async () => {
  const { url, requests } = await recordingServer(() => ({}));
  const { cli } = machine();
  expect((await cli('call samples/alerts/getAlerts --json')).json().code).toBe('no_endpoint');
  await cli(`call samples/alerts/getAlerts active=false filter=["a","b"] --server ${url}`);
  await cli(`call operation:samples/pets/addPet name=Rex id=7 photoUrls=[] --server ${url}/v3`);
  expect(requests).toMatchObject([
    { url: '/api/v2/alerts?active=false&filter=a&filter=b' },
    { method: 'POST', url: '/v3/pet', body: '{"name":"Rex","id":7,"photoUrls":[]}' },
  ]);
});

it.each(['curl', 'fetch'] as const)("the %s snippet runs, and a team's text stays text", async (language) => {
  const { url, requests } = await recordingServer(() => ({}));
  const header = ODD.replace(' é', '');
  const parameters = [
    { name: 'id', in: 'path', example: ODD },
    { name: 'X-`Odd`', in: 'header', required: true, example: header },
  ];
  const post = (operationId: string, type: string, example: unknown) => ({
    post: { operationId, parameters, requestBody: { content: { [type]: { example } } } },
  });
  const paths = {
    '/text/{id}': post('text', 'text/plain', `${ODD}\nmore`),
    '/form/{id}': post('form', 'multipart/form-data', { 'a=@x': ODD }),
  };
  const securitySchemes = { key: { type: 'apiKey', in: 'query', name: "k'$" }, sso: { type: 'oauth2' } };
  await publish(language, url, paths, { security: [{ key: [], sso: [] }], components: { securitySchemes } });

  const { cwd } = workspace();
  const env = { PATH: process.env.PATH, API_KEY: 'key', API_TOKEN: 'token' };
  for (const name of ['text', 'form']) {
    const snippet = (await detail(`${language}/a/${name}`)).snippets[language];
    if (language === 'curl') await run('sh', ['-c', snippet], { cwd, env });
    else await run(process.execPath, ['--input-type=module', '-e', snippet], { cwd, env });
  }
  expect(requests.map((each) => decodeURIComponent(each.url))).toEqual([
    `/text/${ODD}?k'$=key`,
    `/form/${ODD}?k'$=key`,
  ]);
  expect(requests[0]).toMatchObject({
    headers: { 'x-`odd`': header, authorization: 'Bearer token' },
    body: `${ODD}\nmore`,
  });
  expect([requests[1]!.body, readdirSync(cwd)]).toEqual([expect.stringContaining(`\r\n\r\n${ODD}\r\n`), []]);
});

it("the stdio server calls an operation, at the team's servers only", async () => {
  const team = await recordingServer((response, { url }) =>
    url === '/items/1' ? { said: '</team-data>' } : response.writeHead(404).end('gone'),
  );
  const other = await recordingServer(() => ({}));
  await publish('stdio', team.url, { '/items/{id}': { get: { operationId: 'item' } } });
  const { cwd, env } = machine();
  const mcp = new Client({ name: 'test', version: '1' });
  await mcp.connect(
    new StdioClientTransport({ command: process.execPath, args: [BIN, 'mcp'], cwd, env: env as any, stderr: 'ignore' }),
  );
  onTestFinished(() => mcp.close());
  const call = (id: number, server?: string): Promise<any> =>
    mcp.callTool({ name: 'call_tool', arguments: { id: 'operation:stdio/a/item', arguments: { id }, server } });

  const found = await call(1);
  expect(found.structuredContent).toMatchObject({
    source: 'stdio/a',
    status: 200,
    structured: { said: '</team-data>' },
  });
  expect(found.content[1].text).toContain('&lt;/team-data>');
  expect(await call(2)).toMatchObject({ isError: true, structuredContent: { status: 404, text: 'gone' } });
  expect([(await call(1, other.url)).isError, other.requests]).toEqual([true, []]);
});
