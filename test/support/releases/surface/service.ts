import { Client, StreamableHTTPClientTransport, type Transport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { createDatabase } from '../../database.js';
import { bearing } from '../../mcp-clients.js';
import { startRedis } from '../../redis.js';
import { binOf, type Build } from '../build.js';
import { serve, type Service } from '../programs.js';
import { schemaKeys } from './schema-keys.js';

const PRINT_ROUTES = new URL('print-routes.js', import.meta.url).href;

/** Starts a build's service, and asks it what it offers. */
export async function askService(build: Build) {
  // Redis has a metric only where it is used.
  const [database, redis] = await Promise.all([createDatabase({ empty: true }), startRedis()]);
  let service: Service | undefined;
  try {
    const env = { DATABASE_URL: database.url, REDIS_URL: redis.url, NODE_OPTIONS: `--import ${PRINT_ROUTES}` };
    service = await serve(build, env);
    await service.publish('billing', { visibility: 'public', prompts: [{ name: 'refund' }] });
    // A metric shows its labels only once it has counted something, such as a document that came from the cache.
    for (let count = 0; count < 2; count++) await service.document('billing');

    const overHttp = new StreamableHTTPClientTransport(new URL(`${service.url}/mcp`), bearing(service.adminToken));
    const args = [binOf(build), 'mcp', '--url', service.url, '--token', service.adminToken];
    const overStdio = new StdioClientTransport({ command: process.execPath, args, stderr: 'ignore' });
    return {
      routes: service.logs.flatMap(({ declared_route: route }) => (route ? withoutNames(route) : [])),
      parameters: parametersIn((await service.call('GET', '/openapi.json')).json),
      metrics: metricsIn((await service.admin('GET', '/metrics')).text),
      mcpOverHttp: await listMcp(overHttp),
      mcpOverStdio: await listMcp(overStdio),
    };
  } finally {
    await service?.stop();
    await Promise.all([database.drop(), redis.stop()]);
  }
}

/** A caller never sees what a path's parameter is called. */
const withoutNames = (route: string) => route.replaceAll(/:\w+|\{\w+\}/g, '{}');

/** Each operation's query parameters and headers, and the fields of its request and of its replies. */
function parametersIn({ paths, components }: any): string[] {
  const inlined = (schema: unknown, parents: string[] = []): any =>
    JSON.parse(JSON.stringify(schema ?? {}), (_, value) => {
      const name = value?.$ref?.split('/').at(-1);
      return name && !parents.includes(name) ? inlined(components.schemas[name], [...parents, name]) : value;
    });
  const fieldsOf = (body: any, path: string) => schemaKeys(inlined(body?.content?.['application/json']?.schema), path);
  return Object.entries<object>(paths).flatMap(([path, operations]) =>
    Object.entries(operations).flatMap(([method, { parameters = [], requestBody, responses }]) =>
      [
        ...parameters.flatMap((each: any) => (each.in === 'path' ? [] : `${each.in} ${each.name}`)),
        ...fieldsOf(requestBody, 'request'),
        ...Object.entries(responses).flatMap(([status, reply]) => (status < '300' ? fieldsOf(reply, status) : [])),
      ].map((name) => `${method.toUpperCase()} ${withoutNames(path)} ${name}`),
    ),
  );
}

/** Each metric with its type, and the labels of our own. Those of Node's depend on what the process happened to do. */
function metricsIn(scrape: string): string[] {
  const labels = [...scrape.matchAll(/^(frontdesk_\w+)\{(.*)\}/gm)].flatMap(([, name, pairs]) =>
    pairs.match(/\w+(?==")/g)!.map((label) => `${name}{${label}}`),
  );
  return [...scrape.match(/(?<=^# TYPE ).*/gm)!, ...labels];
}

async function listMcp(transport: Transport): Promise<string[]> {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(transport);
  try {
    const offers = client.getServerCapabilities()!;
    const { tools } = await client.listTools();
    const prompts = offers.prompts ? (await client.listPrompts()).prompts : [];
    const templates = offers.resources ? (await client.listResourceTemplates()).resourceTemplates : [];
    return [
      ...tools.flatMap(({ name, inputSchema }) => [`tool ${name}`, ...schemaKeys(inputSchema, `tool ${name}`)]),
      ...prompts.flatMap(({ name, arguments: args = [] }) => [
        `prompt ${name}`,
        ...args.map((argument) => `prompt ${name}.${argument.name}`),
      ]),
      ...templates.map(({ uriTemplate }) => `resource ${uriTemplate}`),
    ];
  } finally {
    await client.close();
  }
}
