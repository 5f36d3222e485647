import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { SSEServerTransport } from '@modelcontextprotocol/sdk/server/sse.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startMcpServer } from '../support/mcp-server.js';
import { eventually } from '../support/processes.js';
import { proberWith, startScripted } from '../support/scripted-server.js';

const PYTHON = '.cache/python/bin/python';
const EVERYTHING = 'node_modules/@modelcontextprotocol/server-everything/dist/index.js';
const probe = proberWith();

/** Starts a program that prints where it listens, and returns that origin. */
async function originOf(command: string, ...args: string[]) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  for await (const line of createInterface(child.stdout)) {
    if (!line.startsWith('{')) continue;
    const { address, port } = JSON.parse(line);
    expect(address).toBe('127.0.0.1');
    return `http://${address}:${port}`;
  }
  throw new Error(`${command} ended without listening`);
}

describe.each([
  ['streamableHttp', '/mcp'],
  ['sse', '/sse'],
])('over %s', (transport, path) => {
  it('harvests server-everything, the same each time', async () => {
    const preload = '--import=./test/support/listen-on-loopback.js';
    const url = (await originOf(process.execPath, preload, EVERYTHING, transport)) + path;
    const { offer, ...result } = await probe(url);
    expect(result).toMatchObject({ status: 'up', open: true, protocol: '2025-11-25' });
    expect(offer!.invalid).toEqual([]);
    expect(offer!.tools.map(({ name }) => name)).toContain('echo');
    expect(offer!.resources.some(({ template }) => template)).toBe(true);
    expect(offer!.prompts).not.toEqual([]);
    expect((await probe(url)).offer!.digest).toBe(offer!.digest);
  });

  it('harvests the Python SDK', async () => {
    expect(existsSync(PYTHON), `${PYTHON} is missing; .ci/run creates it`).toBe(true);
    expect(await probe((await originOf(PYTHON, 'test/support/python-server.py', transport)) + path)).toMatchObject({
      status: 'up',
      protocol: transport === 'sse' ? '2025-11-25' : '2026-07-28',
      offer: {
        tools: [{ name: 'add', description: 'Adds two numbers.', input_schema: { required: ['a', 'b'] } }],
        resources: [{ uri: 'note://{name}', template: true }],
        prompts: [{ name: 'review', arguments: [{ name: 'code', required: true }] }],
      },
    });
  });

  it('harvests the 1.x SDK, and ends its session', async () => {
    const server = new McpServer({ name: 'old', version: '1' });
    server.registerTool('plan', { description: 'Plans.' }, () => ({ content: [] }));
    const streamable = new StreamableHTTPServerTransport({ sessionIdGenerator: randomUUID });
    let sse: SSEServerTransport;
    if (transport !== 'sse') await server.connect(streamable);
    const { url } = await startScripted(({ verb, url: requested, body, rpc }, response) => {
      if (transport !== 'sse') return streamable.handleRequest(response.req, response, body ? rpc : undefined);
      if (verb === 'GET') return server.connect((sse = new SSEServerTransport('/messages', response)));
      if (requested.startsWith('/messages')) return sse.handlePostMessage(response.req, response, rpc);
      return response.writeHead(405).end();
    });
    expect(await probe(url)).toMatchObject({ protocol: '2025-11-25', offer: { tools: [{ name: 'plan' }] } });
    await eventually(() => expect(server.isConnected()).toBe(false));
  });
});

it('harvests the 2.x SDK', async () => {
  const server = await startMcpServer();
  onTestFinished(() => server.stop());
  expect(await probe(server.url)).toMatchObject({ protocol: '2026-07-28', offer: { tools: [{ name: 'plan' }] } });
});
