import { expect, it, vi } from 'vitest';
import type { Context } from '../../shared/terminal/context.js';
import { ToolCaller } from './caller.js';

// With no HTTP client there is no socket, so even a broken policy could reach nothing from here.
const { HttpClient } = vi.hoisted(() => ({
  HttpClient: vi.fn<() => void>(function () {
    throw new Error('No connection is opened in this test');
  }),
}));
vi.mock('#outbound/http/http-client', () => ({ HttpClient }));

const context = { io: { cwd: '.', env: {} }, globals: () => ({ timeout: 60 }) } as unknown as Context;
const TOOL = { id: 'tool:a/s/t', kind: 'tool', org_id: 'a', server: 's', name: 't', endpoint: 'https://team.example' };

it.each([
  ['169.254.0.1', 'link_local', 0],
  ['fe80::1', 'link_local', 0],
  ['100.100.100.200', 'metadata_address', 0],
  ['127.0.0.1', 'protocol_error', 1],
])('a name that resolves to %s ends in %s, after %i connections', async (address, code, connections) => {
  HttpClient.mockClear();
  await expect(new ToolCaller(context, async () => [address]).callTool(TOOL, 't', {})).rejects.toMatchObject({ code });
  expect(HttpClient).toHaveBeenCalledTimes(connections);
});
